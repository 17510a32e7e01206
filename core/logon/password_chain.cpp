#include "core/logon/password_chain.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "core/base/crypto.hpp"
#include "core/host/answer_rules.hpp"
#include "support/strings.hpp"
#include "support/unicode.hpp"

namespace logond::logon {
namespace {

using host::Verdict;

constexpr std::size_t longest_username = 1024;
constexpr std::size_t longest_password = 4096;  // A ticket may stand in for one.

bool is_possible_name(std::string_view username) {
  return username.size() <= longest_username && is_single_line(username) &&
         !fold_name(username).empty();
}

// C libraries end a password at a NUL, and several take an empty one for "anonymous".
bool is_possible_password(std::string_view password) {
  return !password.empty() && password.size() <= longest_password &&
         password.find('\0') == std::string_view::npos;
}

ChainOutcome malformed(const char* part) {
  return {.result = Refusal{Told::bad_credentials, "malformed_credentials",
                            fmt::format("the {} is empty, too long or not text", part)}};
}

bool goes_on(Verdict verdict, const config::ProviderSettings& settings) {
  switch (verdict) {
    case Verdict::unknown_user:
      return true;
    case Verdict::wrong_password:
      return settings.when_wrong_password == config::ChainAction::next;
    case Verdict::unavailable:
      return settings.when_unavailable == config::ChainAction::next;
    default:
      return false;
  }
}

// A refusal that is about the account and not about the credential.
std::optional<Told> state_in(Verdict verdict) {
  switch (verdict) {
    case Verdict::locked:
      return Told::account_locked;
    case Verdict::disabled:
      return Told::account_disabled;
    case Verdict::expired:
      return Told::account_expired;
    case Verdict::refused:
      return Told::refused;
    default:
      return std::nullopt;
  }
}

KnownUser user_in(const host::Provider& provider, const host::Answer& answer) {
  if (!answer.identity) {
    return {provider.name()};
  }
  return {provider.name(), answer.identity->subject, answer.identity->username};
}

Refusal refusal_by(const ProviderVerdict& said, Told told) {
  return {told, std::string(host::to_string(said.verdict)),
          fmt::format("{}: {}", said.provider, said.detail.empty() ? said.code : said.detail)};
}

// Nobody accepted the password, and nobody vouched for it either.
void conclude_refusal(ChainOutcome& outcome) {
  const ProviderVerdict* outage = nullptr;
  const ProviderVerdict* last_to_know = nullptr;
  for (const ProviderVerdict& said : outcome.verdicts) {
    if (said.verdict == Verdict::unavailable) {
      outage = outage != nullptr ? outage : &said;
    } else if (said.verdict != Verdict::unknown_user) {
      last_to_know = &said;
    }
  }
  outcome.failed_guess = last_to_know != nullptr || outage == nullptr;
  if (outage != nullptr) {
    outcome.result = refusal_by(*outage, Told::unavailable);
  } else if (last_to_know != nullptr) {
    outcome.result = refusal_by(*last_to_know, Told::bad_credentials);
  } else {
    outcome.result = Refusal{Told::bad_credentials, "unknown_user", "no provider knows the name"};
  }
}

}  // namespace

template <typename Operation>
ChainOutcome PasswordChain::run(const Operation& request, const ProviderChoice& choice) const {
  ChainOutcome outcome;
  for (const auto& provider : providers_) {
    if (!provider->offers<Operation>() || (choice && !contains(*choice, provider->name()))) {
      continue;
    }
    const SteadyTime started = steady_now();
    host::Answer answer = provider->ask(request);
    outcome.verdicts.push_back(
        {provider->name(), answer.verdict, answer.code, answer.detail, elapsed_since(started)});
    if (answer.verdict == Verdict::accepted || answer.verdict == Verdict::found) {
      outcome.verified = user_in(*provider, answer);
      outcome.result = Acceptance{provider->name(), std::move(answer)};
      return outcome;
    }
    // An account's state is told only to someone who gave the right password.
    if (const auto state = state_in(answer.verdict); state && answer.credential_verified) {
      Refusal refusal = refusal_by(outcome.verdicts.back(), *state);
      refusal.message = answer.message;
      outcome.verified = user_in(*provider, answer);
      outcome.result = refusal;
      return outcome;
    }
    if (answer.verdict != Verdict::unknown_user && answer.verdict != Verdict::unavailable) {
      outcome.guessed_at.push_back(user_in(*provider, answer));
    }
    if (!goes_on(answer.verdict, provider->settings())) {
      break;
    }
  }
  conclude_refusal(outcome);
  return outcome;
}

ChainOutcome PasswordChain::authenticate(const Credentials& credentials, const std::string& address,
                                         const ProviderChoice& choice) const {
  const std::string username(trim(credentials.username));
  if (!is_possible_name(username)) {
    return malformed("name");
  }
  if (!is_possible_password(credentials.password.reveal())) {
    return malformed("password");
  }
  return run(host::CheckPassword{username, credentials.password, address}, choice);
}

ChainOutcome PasswordChain::begin(const std::string& provider, const std::string& address) const {
  ChainOutcome outcome =
      run(host::Begin{.flow_id = random_uuid(), .client_address = address}, {{provider}});
  if (!outcome.result && outcome.result.error().told == Told::bad_credentials) {
    Refusal refusal = outcome.result.error();
    refusal.told = Told::refused;
    outcome.result = refusal;
  }
  return outcome;
}

ChainOutcome PasswordChain::look_up(const std::string& username) const {
  const std::string trimmed(trim(username));
  return is_possible_name(trimmed) ? run(host::Lookup{.username = trimmed}, {}) : malformed("name");
}

Duration PasswordChain::longest_wait() const {
  Duration total{};
  for (const auto& provider : providers_) {
    total += provider->offers<host::CheckPassword>() ? provider->settings().timeout : Duration{};
  }
  return total;
}

}  // namespace logond::logon
