// A provider that has a web service check a password, and then a one-time code. It posts forms:
//
//   URL/password  username, password   200 with the headers User-Id and User-Name; 401; 404
//   URL/code      id, code             200; 401
//
//   providers:
//     - {name: hr, plugin: two-step, config: {url: "https://hr.example.com", token: {env: TOKEN}}}
#include <logond/plugin.hpp>

namespace {

using namespace logond::sdk;

constexpr const char* manifest = R"({
  "name": "two-step",
  "version": "1.0",
  "description": "A password and then a one-time code, both checked by a web service",
  "thread_safe": true,
  "config": {
    "type": "object",
    "required": ["url", "token"],
    "properties": {
      "url": {"type": "string", "description": "The service, without a final slash."},
      "token": {"type": "string", "format": "secret", "description": "Sent as a bearer token."},
      "ca_file": {"type": "string", "format": "path", "description": "The authorities to trust."}
    }
  }
})";

// Longer than the service takes any code to be good for.
constexpr std::chrono::minutes code_lifetime{10};

// Escaping every byte is allowed, and leaves no character to forget.
std::string form_encode(std::string_view text) {
  constexpr std::string_view digits = "0123456789ABCDEF";
  std::string encoded;
  for (const unsigned char byte : text) {
    encoded += {'%', digits[byte / 16], digits[byte % 16]};
  }
  return encoded;
}

std::string header(const HttpResponse& response, std::string_view name) {
  for (const auto& [key, value] : response.headers) {
    if (key == name) {
      return value;
    }
  }
  return "";
}

// A service that is broken has not said no, so this must not count as a wrong password.
Answer unexpected(const HttpResponse& response) {
  return Answer::because(Verdict::unavailable, "bad_reply",
                         "an unexpected reply with status " + std::to_string(response.status));
}

// Saying whose it was makes logond count the guess against that user.
Answer wrong_code(const Identity& user, std::string code, std::string detail) {
  Answer answer = Answer::because(Verdict::wrong_password, std::move(code), std::move(detail));
  answer.identity = user;
  return answer;
}

class TwoStep {
 public:
  TwoStep(const Call& /*call*/, const Setup& setup)
      : url_(setup.text("url")), token_(setup.text("token")), ca_file_(setup.text("ca_file")) {
    if (!url_.starts_with("https://")) {
      throw SettingsError(Pairs{{"url", "it must begin with https://, since passwords go there"}});
    }
  }

  Answer check_password(const Call& call, const PasswordRequest& request) const {
    if (request.password.empty()) {
      return Answer::because(Verdict::wrong_password, "wrong_password", "the password is empty");
    }
    const HttpResponse response = post(
        call, "/password",
        "username=" + form_encode(request.username) + "&password=" + form_encode(request.password));
    if (response.status == 401) {
      return Answer::because(Verdict::wrong_password, "wrong_password", "the password is wrong");
    }
    if (response.status == 404) {
      return Answer::because(Verdict::unknown_user, "unknown_user", "there is no such user");
    }
    const std::string id = header(response, "user-id");
    const std::string name = header(response, "user-name");
    if (response.status != 200 || id.empty() || name.empty()) {
      return unexpected(response);
    }
    // logond keeps the state, out of the user's reach, and gives it to resume.
    return {.verdict = Verdict::prompt,
            .credential_verified = true,
            .identity = Identity{.subject = id, .username = name},
            .state = id + "\n" + name,
            .prompts = {{LOGOND_PROMPT_VISIBLE, "One-time code", "one-time-code"}}};
  }

  Answer resume(const Call& call, const FlowRequest& request) const {
    const std::size_t line_end = request.state.find('\n');
    if (line_end == std::string_view::npos || request.replies.size() != 1) {
      return Answer::because(Verdict::refused, "no_password", "no password came before the code");
    }
    const Identity user{.subject = std::string(request.state.substr(0, line_end)),
                        .username = std::string(request.state.substr(line_end + 1))};
    const std::string_view code = request.replies[0];
    // Otherwise "123 456" might pass at the service, and be new to use_once.
    if (code.empty() || code.find_first_not_of("0123456789") != std::string_view::npos) {
      return wrong_code(user, "wrong_code", "the code is not a number");
    }
    const std::string form = "id=" + form_encode(user.subject) + "&code=" + form_encode(code);
    const HttpResponse response = post(call, "/code", form);
    if (response.status == 401) {
      return wrong_code(user, "wrong_code", "the code is wrong");
    }
    if (response.status != 200) {
      return unexpected(response);
    }
    if (!call.use_once(form, call.now() + code_lifetime)) {
      return wrong_code(user, "code_used", "the code has been used before");
    }
    return Answer::accepted(user);
  }

 private:
  // If the service cannot be reached this throws, and the answer is "unavailable".
  HttpResponse post(const Call& call, const char* path, const std::string& form) const {
    return call.fetch({.method = "POST",
                       .url = url_ + path,
                       .headers = {{"Authorization", "Bearer " + token_},
                                   {"Content-Type", "application/x-www-form-urlencoded"}},
                       .body = form,
                       .ca_file = ca_file_});
  }

  std::string url_;
  std::string token_;
  std::string ca_file_;
};

}  // namespace

LOGOND_PLUGIN(TwoStep, manifest)
