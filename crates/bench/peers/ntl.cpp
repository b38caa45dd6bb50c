// Prints the seconds that NTL takes for one multiplication in GF(2^255).
// Exits with 1 if the product of the chain is not the power that it should be.
#include <NTL/GF2E.h>

#include <chrono>
#include <cstdio>

int main() {
    NTL::GF2X modulus;
    for (long degree : {255, 52, 0}) NTL::SetCoeff(modulus, degree);
    NTL::GF2E::init(modulus);
    const long count = 300000;
    NTL::GF2E factor = NTL::random_GF2E(), product(1);

    auto start = std::chrono::steady_clock::now();
    for (long i = 0; i < count; i++) NTL::mul(product, product, factor);
    std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - start;
    std::printf("%.12f\n", elapsed.count() / count);
    return product != NTL::power(factor, count);
}
