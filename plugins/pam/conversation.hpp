// One sign-in's exchange with its own logond-pam, for one thread at a time. Each step answers
// before the call's deadline. After any answer but a prompt it is over, and is to be destroyed.
#pragma once

#include <logond/call.hpp>
#include <logond/requests.hpp>

#include "plugins/pam/process.hpp"
#include "plugins/pam/protocol.hpp"

namespace logond::pam {

class Conversation {
 public:
  // Throws std::system_error if the program cannot be started.
  explicit Conversation(const Command& command) : process_(command) {}

  // A prompt from either of these has no `state` yet.
  sdk::Answer begin(const sdk::Call& call, const sdk::PasswordRequest& request);
  sdk::Answer resume(const sdk::Call& call, const std::vector<std::string_view>& replies);

 private:
  struct Line {
    Stage stage;
    sdk::Prompt prompt;
  };

  sdk::Answer exchange(const sdk::Call& call, const std::vector<std::string_view>& fields);
  sdk::Answer listen(const sdk::Call& call, Deadline deadline);
  bool keep_line(const sdk::Call& call, const Message& message);
  sdk::Answer ask(const std::string& username);
  sdk::Answer conclude(const Message& message) const;
  sdk::Answer explain_silence(Deadline deadline);
  std::string errors_since_authentication() const;

  Process process_;
  std::vector<Line> lines_;  // What the user has not been shown.
  std::size_t questions_ = 0;
};

}  // namespace logond::pam
