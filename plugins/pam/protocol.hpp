// What the plugin and `logond-pam SERVICE [CONFDIR]` say to each other. Numbers are in decimal.
//
//   plugin:  USER PASSWORD CLIENT_ADDRESS CAN_PROMPT    once, at the start
//   program: "line" STAGE STYLE TEXT                    a pam_message; STYLE is its msg_style
//   program: "wait" USER                                the prompts among the lines need replies
//   plugin:  REPLY...                                   one for each of them
//   program: "end" STAGE RESULT DESCRIPTION USER FULL_NAME GROUP...
//
// RESULT is the PAM code with which STAGE ended.
#pragma once

#include <string_view>

namespace logond::pam {

inline constexpr int program_socket = 3;

// The program's exit status is this plus the signal's number if a signal ended the transaction.
inline constexpr int signalled_status = 128;

inline constexpr std::string_view line_tag = "line";
inline constexpr std::string_view wait_tag = "wait";
inline constexpr std::string_view end_tag = "end";

// In order. Only a transaction that ends the last one with PAM_SUCCESS signs anyone in.
enum class Stage { start, authenticate, account, change_password, identify };

inline bool is_authenticated(Stage stage) {
  return stage > Stage::authenticate;
}

}  // namespace logond::pam
