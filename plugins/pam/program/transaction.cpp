#include "plugins/pam/program/transaction.hpp"

#include <security/pam_appl.h>

#include <cstdlib>
#include <cstring>
#include <memory>
#include <span>
#include <system_error>

#include "plugins/pam/program/system_user.hpp"
#include "plugins/pam/protocol.hpp"

namespace logond::pam {
namespace {

struct Request {
  std::string username;
  std::string password;
  std::string client_address;
  bool can_prompt = false;
};

struct Outcome {
  Stage stage = Stage::start;
  int result = PAM_SYSTEM_ERR;
  std::string description;
  SystemUser user;
};

std::string text_of(Stage stage) {
  return std::to_string(static_cast<int>(stage));
}

void wipe(std::string& secret) {
  explicit_bzero(secret.data(), secret.size());
  secret.clear();
}

// The answer to one call of the conversation function. The module frees it once it is released.
class Responses {
 public:
  explicit Responses(std::size_t count)
      : items_(static_cast<pam_response*>(calloc(count, sizeof(pam_response)))), count_(count) {
    if (items_ == nullptr) {
      throw std::bad_alloc();
    }
  }
  Responses(const Responses&) = delete;

  ~Responses() {
    for (std::size_t index = 0; items_ != nullptr && index < count_; ++index) {
      free(items_[index].resp);
    }
    free(items_);
  }

  // Leaves `secret` empty.
  void take(std::size_t index, std::string& secret) {
    items_[index].resp = strdup(secret.c_str());
    wipe(secret);
    if (items_[index].resp == nullptr) {
      throw std::bad_alloc();
    }
  }

  pam_response* release() { return std::exchange(items_, nullptr); }

 private:
  pam_response* items_;
  std::size_t count_;
};

// With a callback set, libpam does not sleep after a failure. logond delays refusals itself.
void skip_delay(int /*result*/, unsigned /*microseconds*/, void* /*data*/) {}

class Transaction {
 public:
  Transaction(const Channel& plugin, Request& request) : plugin_(plugin), request_(request) {}
  Transaction(const Transaction&) = delete;

  ~Transaction() {
    if (handle_ != nullptr) {
      pam_end(handle_, result_);
    }
  }

  Outcome run(const char* service, const char* confdir) {
    if (start(service, confdir) && authenticate() && check_account()) {
      return identify();
    }
    return {stage_, result_, pam_strerror(handle_, result_), {.username = unconfirmed_name()}};
  }

 private:
  bool succeeded(int result) {
    result_ = result;
    return result == PAM_SUCCESS;
  }

  bool start(const char* service, const char* confdir) {
    const pam_conv conversation{converse, this};
    pam_handle_t* started = nullptr;
    if (!succeeded(pam_start_confdir(service, request_.username.c_str(), &conversation, confdir,
                                     &started))) {
      return false;
    }
    handle_ = started;
    const std::string& address = request_.client_address;
    return succeeded(pam_set_item(handle_, PAM_FAIL_DELAY, reinterpret_cast<void*>(skip_delay))) &&
           (address.empty() || succeeded(pam_set_item(handle_, PAM_RHOST, address.c_str())));
  }

  bool authenticate() {
    stage_ = Stage::authenticate;
    const int result = pam_authenticate(handle_, PAM_DISALLOW_NULL_AUTHTOK);
    // If no module asked for it, it must not become the answer to "New password".
    wipe(request_.password);
    return succeeded(result);
  }

  bool check_account() {
    if (account_result() == PAM_SUCCESS) {
      return true;
    }
    if (result_ != PAM_NEW_AUTHTOK_REQD || !request_.can_prompt) {
      return false;
    }
    stage_ = Stage::change_password;
    if (!succeeded(pam_chauthtok(handle_, PAM_CHANGE_EXPIRED_AUTHTOK))) {
      return false;
    }
    // "new_authtok_reqd=done", as in Debian's common-account, skipped the rules after it. A module
    // that remembers its first answer has them skipped again, and only a new sign-in can run them.
    if (account_result() == PAM_NEW_AUTHTOK_REQD) {
      stage_ = Stage::change_password;
    }
    return result_ == PAM_SUCCESS;
  }

  int account_result() {
    stage_ = Stage::account;
    result_ = pam_acct_mgmt(handle_, PAM_DISALLOW_NULL_AUTHTOK);
    return result_;
  }

  Outcome identify() const {
    try {
      return {Stage::identify, PAM_SUCCESS, "", describe_user(pam_user())};
    } catch (const std::system_error& error) {
      return {Stage::identify, PAM_SYSTEM_ERR, error.what()};
    }
  }

  // A module may have mapped the name that was typed to another.
  std::string pam_user() const {
    const void* item = nullptr;
    if (handle_ == nullptr || pam_get_item(handle_, PAM_USER, &item) != PAM_SUCCESS ||
        item == nullptr) {
      return "";
    }
    return static_cast<const char*>(item);
  }

  // A guess must be counted even while NSS is down.
  std::string unconfirmed_name() const {
    try {
      return canonical_name(pam_user());
    } catch (const std::system_error&) {
      return pam_user();
    }
  }

  static int converse(int count, const pam_message** messages, pam_response** responses,
                      void* self) noexcept {
    if (count <= 0 || count > PAM_MAX_NUM_MSG) {
      return PAM_CONV_ERR;
    }
    try {
      Responses given(count);
      if (!static_cast<Transaction*>(self)->relay(std::span(messages, count), given)) {
        return PAM_CONV_ERR;
      }
      // Some modules pass no place for responses when they only have something to say.
      if (responses != nullptr) {
        *responses = given.release();
      }
      return PAM_SUCCESS;
    } catch (const std::bad_alloc&) {
      return PAM_BUF_ERR;
    }
  }

  bool relay(std::span<const pam_message*> messages, Responses& responses) {
    std::vector<std::size_t> questions;
    for (std::size_t index = 0; index < messages.size(); ++index) {
      const int style = messages[index]->msg_style;
      if (style == PAM_PROMPT_ECHO_OFF && !request_.password.empty()) {
        responses.take(index, request_.password);
      } else if (!show(*messages[index])) {
        return false;
      } else if (style == PAM_PROMPT_ECHO_OFF || style == PAM_PROMPT_ECHO_ON) {
        questions.push_back(index);
      }
    }
    return questions.empty() || collect(questions, responses);
  }

  bool show(const pam_message& message) const {
    const int style = message.msg_style;
    // Linux-PAM also has binary and radio prompts, which no page could show.
    const bool is_text = style == PAM_PROMPT_ECHO_OFF || style == PAM_PROMPT_ECHO_ON ||
                         style == PAM_ERROR_MSG || style == PAM_TEXT_INFO;
    return is_text && plugin_.send({line_tag, text_of(stage_), std::to_string(style),
                                    message.msg != nullptr ? message.msg : ""});
  }

  bool collect(const std::vector<std::size_t>& questions, Responses& responses) const {
    auto replies = plugin_.send({wait_tag, unconfirmed_name()}) ? plugin_.receive() : std::nullopt;
    if (!replies || replies->size() != questions.size()) {
      return false;
    }
    for (std::size_t index = 0; index < questions.size(); ++index) {
      responses.take(questions[index], (*replies)[index]);
    }
    return true;
  }

  const Channel& plugin_;
  Request& request_;  // Its password is empty once it has been used.
  pam_handle_t* handle_ = nullptr;
  Stage stage_ = Stage::start;
  int result_ = PAM_SUCCESS;
};

bool report(const Channel& plugin, const Outcome& outcome) {
  const std::string stage = text_of(outcome.stage);
  const std::string result = std::to_string(outcome.result);
  const SystemUser& user = outcome.user;
  std::vector<std::string_view> fields{end_tag,       stage,         result, outcome.description,
                                       user.username, user.full_name};
  fields.insert(fields.end(), user.groups.begin(), user.groups.end());
  return plugin.send(fields);
}

}  // namespace

bool run_transaction(const Channel& plugin, const char* service, const char* confdir) {
  auto first = plugin.receive();
  if (!first || first->size() != 4) {
    return false;
  }
  Message& fields = *first;
  Request request{fields[0], fields[1], fields[2], fields[3] == "1"};
  wipe(fields[1]);
  // The transaction ends before the report, since the plugin stops this process once it has that.
  const Outcome outcome = Transaction(plugin, request).run(service, confdir);
  return report(plugin, outcome);
}

}  // namespace logond::pam
