#include "plugins/pam/conversation.hpp"

#include <security/pam_appl.h>

#include <charconv>

#include "plugins/pam/answers.hpp"
#include "support/strings.hpp"
#include "support/unicode.hpp"

namespace logond::pam {
namespace {

using sdk::Answer;
using sdk::Verdict;

constexpr std::size_t most_lines = PAM_MAX_NUM_MSG;
constexpr std::size_t fields_before_groups = 6;

// logond restarts a worker that misses a deadline, which would end the other conversations too.
Deadline deadline_of(const sdk::Call& call) {
  const sdk::Duration left = call.time_left();
  return Clock::now() + left - std::min(left / 4, sdk::Duration(250));
}

std::optional<int> number_in(const std::string& text) {
  int number = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
  return error == std::errc() && *end == '\0' ? std::optional(number) : std::nullopt;
}

std::optional<Stage> stage_in(const std::string& text) {
  const auto number = number_in(text);
  if (!number || *number < 0 || *number > static_cast<int>(Stage::identify)) {
    return std::nullopt;
  }
  return static_cast<Stage>(*number);
}

bool is(const Message& message, std::string_view tag, std::size_t least_fields) {
  return message.size() >= least_fields && message.front() == tag;
}

bool is_question(const sdk::Prompt& prompt) {
  return prompt.kind == LOGOND_PROMPT_HIDDEN || prompt.kind == LOGOND_PROMPT_VISIBLE;
}

bool has_nul(std::string_view text) {
  return text.find('\0') != std::string_view::npos;
}

void log_unshown(const sdk::Call& call, const sdk::Prompt& prompt) {
  call.log(LOGOND_LOG_INFO, "a PAM module said: " + prompt.text);
}

sdk::Identity identity_in(const Message& end) {
  sdk::Identity identity{.subject = end[4], .username = end[4], .name = repair_utf8(end[5])};
  // Repairing a group's name could make it equal to another's.
  std::copy_if(end.begin() + fields_before_groups, end.end(), std::back_inserter(identity.groups),
               is_utf8);
  return identity;
}

Answer garbled() {
  return Answer::because(Verdict::unavailable, "module_crashed",
                         "logond-pam sent a message that makes no sense");
}

}  // namespace

Answer Conversation::begin(const sdk::Call& call, const sdk::PasswordRequest& request) {
  const bool can_prompt = (request.flags & LOGOND_REQUEST_CAN_PROMPT) != 0;
  return exchange(
      call, {request.username, request.password, request.client_address, can_prompt ? "1" : "0"});
}

Answer Conversation::resume(const sdk::Call& call, const std::vector<std::string_view>& replies) {
  // A module would see only what comes before a NUL, and might make that the new password.
  if (replies.size() != questions_ || std::ranges::any_of(replies, has_nul)) {
    return Answer::because(Verdict::wrong_password, "malformed_reply",
                           "a reply is missing or holds a NUL");
  }
  return exchange(call, replies);
}

Answer Conversation::exchange(const sdk::Call& call, const std::vector<std::string_view>& fields) {
  const Deadline deadline = deadline_of(call);
  Answer answer = process_.channel().send(fields, deadline) ? listen(call, deadline)
                                                            : explain_silence(deadline);
  for (const Line& line : lines_) {
    log_unshown(call, line.prompt);
  }
  return answer;
}

Answer Conversation::listen(const sdk::Call& call, Deadline deadline) {
  while (const auto message = process_.channel().receive(deadline)) {
    if (is(*message, wait_tag, 2)) {
      return ask((*message)[1]);
    }
    if (is(*message, end_tag, fields_before_groups)) {
      return conclude(*message);
    }
    if (!is(*message, line_tag, 4) || !keep_line(call, *message)) {
      return garbled();
    }
  }
  return explain_silence(deadline);
}

bool Conversation::keep_line(const sdk::Call& call, const Message& message) {
  const auto stage = stage_in(message[1]);
  const auto style = number_in(message[2]);
  if (!stage || !style) {
    return false;
  }
  sdk::Prompt prompt = prompt_for(*stage, *style, message[3]);
  if (!prompt.text.empty()) {
    lines_.push_back({*stage, std::move(prompt)});
  }
  // The questions are among the last lines, since they all come from one call by a module.
  if (lines_.size() > most_lines) {
    log_unshown(call, lines_.front().prompt);
    lines_.erase(lines_.begin());
  }
  return true;
}

Answer Conversation::ask(const std::string& username) {
  Answer answer{.verdict = Verdict::prompt,
                .identity = {{.subject = username, .username = username}}};
  for (Line& line : std::exchange(lines_, {})) {
    answer.credential_verified = is_authenticated(line.stage);
    answer.prompts.push_back(std::move(line.prompt));
  }
  questions_ = std::ranges::count_if(answer.prompts, is_question);
  return questions_ > 0 ? answer : garbled();
}

Answer Conversation::conclude(const Message& message) const {
  const auto stage = stage_in(message[1]);
  const auto result = number_in(message[2]);
  if (!stage || !result) {
    return garbled();
  }
  if (*stage == Stage::identify && *result == PAM_SUCCESS) {
    return Answer::accepted(identity_in(message));
  }
  Answer answer = failure_of(*stage, *result, message[3]);
  if (answer.verdict != Verdict::unknown_user && answer.verdict != Verdict::unavailable) {
    answer.identity = identity_in(message);
    answer.message = answer.code == "sign_in_again"
                         ? "Your password has been changed. Sign in again with the new one."
                         : errors_since_authentication();
  }
  return answer;
}

Answer Conversation::explain_silence(Deadline deadline) {
  if (Clock::now() >= deadline) {
    return Answer::because(Verdict::unavailable, "timeout", "the PAM stack did not answer in time");
  }
  return Answer::because(Verdict::unavailable, "module_crashed", "logond-pam " + process_.stop());
}

std::string Conversation::errors_since_authentication() const {
  std::vector<std::string> errors;
  for (const Line& line : lines_) {
    if (is_authenticated(line.stage) && line.prompt.kind == LOGOND_PROMPT_ERROR) {
      errors.push_back(line.prompt.text);
    }
  }
  return join(errors, " ");
}

}  // namespace logond::pam
