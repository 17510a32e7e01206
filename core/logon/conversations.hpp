// Keeps a provider's question while the user answers it. The provider's state stays here,
// encrypted; the browser gets a token that is good once, for a while, and in that browser only.
#pragma once

#include "core/base/crypto.hpp"
#include "core/logon/password_chain.hpp"
#include "core/store/store.hpp"

namespace logond::logon {

struct Conversation {
  Question question;  // When it comes back from take(), without its prompts.
  std::string username;
  Time started_at{};
};

class Conversations {
 public:
  Conversations(Duration prompt_timeout, store::Store store, const Sealer& sealer,
                const PasswordChain& chain, const Clock& clock);

  // Gives the token. If it cannot be kept, the provider is told to abandon it.
  Result<Secret, Refusal> keep(const Conversation& conversation,
                               std::string_view browser_key) const;

  Result<Conversation, Refusal> take(std::string_view token, std::string_view browser_key) const;

  // Tells the providers of those that nobody answered in time. It blocks for as long as they do.
  Status abandon_expired() const;

 private:
  std::string context_of(const std::string& flow_id) const;
  Conversation unpack(const store::Flow& flow) const;

  Duration prompt_timeout_;
  store::Store store_;
  const Sealer& sealer_;
  const PasswordChain& chain_;
  const Clock& clock_;
};

}  // namespace logond::logon
