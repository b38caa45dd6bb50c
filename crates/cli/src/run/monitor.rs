//! Watching a campaign: the progress bar, and Ctrl-C and SIGTERM.

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Arc, mpsc};
use std::time::Duration;

use anyhow::Result;
use crisscross_sim::Campaign;
use indicatif::{ProgressBar, ProgressState, ProgressStyle};
use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::flag;

const TICK: Duration = Duration::from_millis(100);

/// While this lives, a signal is noted instead of ending the process, so that results can be saved.
pub(super) struct Signals {
    caught: Arc<AtomicUsize>,
    is_released: Arc<AtomicBool>,
}

impl Signals {
    pub(super) fn catch() -> Result<Self> {
        let signals = Self { caught: Arc::default(), is_released: Arc::default() };
        for signal in [SIGINT, SIGTERM] {
            flag::register_conditional_default(signal, Arc::clone(&signals.is_released))?;
            flag::register_usize(signal, Arc::clone(&signals.caught), signal as usize)?;
        }
        Ok(signals)
    }

    pub(super) fn caught(&self) -> Option<u8> {
        Some(self.caught.load(Ordering::Relaxed) as u8).filter(|&signal| signal != 0)
    }
}

impl Drop for Signals {
    fn drop(&mut self) {
        self.is_released.store(true, Ordering::Relaxed);
    }
}

/// Runs the campaign and calls `on_tick` ten times a second. A signal or an error stops it.
pub(super) fn watch(
    campaign: &Arc<Campaign>,
    signals: &Signals,
    mut on_tick: impl FnMut() -> Result<()>,
) -> Result<()> {
    // indicatif draws nothing unless standard error is a terminal.
    let rate =
        |state: &ProgressState, out: &mut dyn std::fmt::Write| _ = write!(out, "{:.0}", state.per_sec());
    let style = ProgressStyle::with_template("{wide_bar} {percent}%  {rate} trials/s  {eta} left")?
        .with_key("rate", rate);
    let counted = || campaign.tallies().iter().fold(0u64, |sum, tally| sum.saturating_add(tally.trials()));
    let (bar, counted_before) = (ProgressBar::new(campaign.trials_left()).with_style(style), counted());
    let (finished, wait) = mpsc::channel::<()>();
    let running = Arc::clone(campaign);
    let worker = std::thread::spawn(move || {
        running.run();
        drop(finished);
    });
    while wait.recv_timeout(TICK) == Err(mpsc::RecvTimeoutError::Timeout) {
        if !bar.is_hidden() {
            // Points that reach their failures early shorten the whole.
            let done = counted() - counted_before;
            bar.set_length(done.saturating_add(campaign.trials_left()));
            bar.set_position(done);
        }
        let watched = on_tick();
        if watched.is_err() || signals.caught().is_some() {
            // One trial of a large code can take a minute, so do not wait for those in hand for long.
            campaign.stop();
            let _ = wait.recv_timeout(5 * TICK);
            bar.finish_and_clear();
            return watched;
        }
    }
    bar.finish_and_clear();
    worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic));
    Ok(())
}
