//! `plot` and `sweep`.

mod common;

use common::{Folder, PAPER, SMALL, utf16};

/// The figure's pieces of text.
fn texts(svg: &str) -> Vec<&str> {
    svg.lines().filter(|line| !line.starts_with('<')).collect()
}

fn assert_shows(here: &Folder, flags: &str, expected: &[&str]) {
    here.run(&format!("plot {flags} --out figure.svg"));
    let svg = here.read("figure.svg");
    assert!(
        expected.iter().all(|text| texts(&svg).contains(text)) && !svg.contains("NaN"),
        "{expected:?} in {:?}",
        texts(&svg)
    );
}

#[test]
fn the_axis_and_the_series_come_from_what_varies() {
    let here = Folder::new();
    here.run(&format!("exact {SMALL} --fault erasures --t 0..4 --out exact.csv"));
    here.run(&format!("simulate {SMALL} --fault erasures --t 1..3 --trials 50 --out simulated.csv"));
    assert_shows(
        &here,
        "exact.csv",
        &["bad lines t", "n = 9, k = 4, r = 2, ρ = 2, erasures", "cover code", "rank code"],
    );
    assert_shows(&here, "simulated.csv exact.csv exact.csv --where code=rank", &["exact", "simulated"]);
    assert_shows(&here, "simulated.csv --y p_fail", &["probability of failure", "none seen: upper limit"]);
    assert_shows(&here, "simulated.csv --y outcomes", &["share of trials", "miscorrected", "rank code"]);
    assert_shows(&here, "simulated.csv --where code=cover --where t=2", &["simulated", "2"]);

    // k follows n, so it makes no series of its own.
    for n in [9, 18, 36] {
        here.run(&format!(
            "exact --code cover --n {n} --k {} --r 2 --rho 2 --fault erasures --t 2,3 --out growth.csv",
            n / 3
        ));
    }
    assert_shows(
        &here,
        "growth.csv",
        &["side of the array n", "t = 2", "t = 3", "cover code, k = 0.333 × n, r = 2, ρ = 2, erasures"],
    );
}

#[test]
fn log_axes_are_labelled_below_the_range_of_floats() {
    let here = Folder::new();
    here.run(&format!("exact {PAPER} --fault errors --rate 1e-100..1e-2@5 --out exact.csv"));
    assert_shows(&here, "exact.csv --y p_not_local --log-y", &["10⁻³⁰⁰", "10⁻¹⁰⁰", "10⁻²⁰"]);
    assert_shows(&here, "exact.csv --y p_not_local --log-y --y-min 1e-30", &["10⁻³⁰"]);
}

#[test]
fn each_format_is_written_and_titles_stay_text() {
    let here = Folder::new();
    here.run(&format!("exact {SMALL} --fault errors --t 1 --out exact.csv"));
    for (name, start) in [("f.svg", &b"<svg"[..]), ("f.PNG", b"\x89PNG"), ("f.pdf", b"%PDF")] {
        here.run(&format!("plot exact.csv --log-y --title </text><b>&\u{7} --mark 1:<i> --out {name}"));
        assert!(std::fs::read(here.path(name)).unwrap().starts_with(start));
    }
    assert!(
        here.read("f.svg").contains("&lt;/text&gt;&lt;b&gt;&amp; \n") && !here.read("f.svg").contains("<i>")
    );
    let refusals = [
        ("--out f.jpg", ".svg, .png or .pdf"),
        ("--out g.svg --y plocal", "did you mean `p_local`?"),
        ("--out g.svg --x rate", "no row has a value of row_rate"),
        ("--out g.svg --y detected", "add simulated results"),
        ("--out g.svg --where n=7", "no row passes"),
    ];
    for (flags, expected) in refusals {
        here.refuses(&format!("plot exact.csv {flags}"), expected);
    }
    assert_eq!(here.names().len(), 4);
}

const STUDY: &str = "n = 9\nk = 4\nr = 2\nrho = 2\nfault = 'erasures'\nt = [1, '2..3']\n\n\
    [[exact]]\n\n[[simulate]]\ntrials = 1e2\n\n[[simulate]]\nrow_rate = 1e-1\ntrials = 1_0\n\n\
    [[figure]]\nout = 'curves.svg'\nwhere = 'code=cover'\n";

#[test]
fn a_sweep_gives_what_the_flags_give() {
    let here = Folder::new();
    here.write("study.toml", utf16(&STUDY.replace('\n', "\r\n")));
    here.run("sweep study.toml");
    here.run(&format!("simulate {SMALL} --fault erasures --t 1..3 --trials 100 --out flags.csv"));
    here.run(&format!("simulate {SMALL} --fault erasures --row-rate 0.1 --trials 10 --out flags.csv"));
    assert_eq!(here.read("results/study/simulated.csv"), here.read("flags.csv"));
    assert_eq!(
        here.read("results/study/exact.csv"),
        here.run(&format!("exact {SMALL} --fault erasures --t 1..3"))
    );
    assert!(texts(&here.read("results/study/curves.svg")).contains(&"simulated"));
    here.run("sweep study.toml --out . --shard 1/2");
    here.run("sweep study.toml --out . --shard 2/2");
    assert_eq!(here.run("merge simulated-1-of-2.csv simulated-2-of-2.csv"), here.read("flags.csv"));
}

#[test]
fn mistakes_in_an_experiment_are_reported_with_their_line_before_any_work() {
    let here = Folder::new();
    let cases = [
        ("trials = 1e2", "trails = 1e2", "line 11: unknown key `trails`; did you mean `trials`?"),
        ("[[exact]]", "[[exatc]]", "line 8: unknown key `exatc`; did you mean `exact`?"),
        ("[[exact]]", "[[exact]]\nseed = 2", "line 9: unknown key `seed`; it belongs under [[simulate]]"),
        ("[1, '2..3']", "1..3", "line 6"),
        ("'erasures'", "'erasure'", "line 5: fault: `erasure` is unknown"),
        ("k = 4", "k = 36", "line 8: k = 36 must lie between"),
        ("trials = 1_0", "", "line 13: trials is missing"),
        ("curves.svg", "../curves.svg", "must be a plain file name"),
        ("code=cover", "cod=cover", "did you mean `code`?"),
        (STUDY, "", "nothing to run"),
    ];
    for (right, wrong, expected) in cases {
        here.write("study.toml", STUDY.replace(right, wrong));
        here.refuses("sweep study.toml", expected);
    }
    assert_eq!(here.names(), ["study.toml"]);
}
