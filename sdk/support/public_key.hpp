// Public keys as PEM (SubjectPublicKeyInfo), from the big-endian numbers that a JWK holds.
#pragma once

#include <string>
#include <string_view>

namespace logond {

// Both throw if the numbers are no key.
std::string rsa_public_pem(std::string_view modulus, std::string_view exponent);
std::string p256_public_pem(std::string_view x, std::string_view y);

// OpenSSL keeps errors for each thread, and TLS on this thread would take a stale one for its own.
void forget_openssl_errors();

}  // namespace logond
