// The host's services, for one running operation. plugin.h says what each does.
#pragma once

#include <stdexcept>

#include <logond/convert.hpp>

namespace logond::sdk {

// A service failed. Unless the plugin catches it, the operation answers "unavailable".
class ServiceError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

struct Entry {
  std::string value;
  std::int64_t version = 0;
};

struct WriteOptions {
  std::optional<std::int64_t> if_version;  // 0: only if there is no entry.
  Time expires_at{};
  bool secret = false;
};

class Call {
 public:
  Call(const logond_host& host, logond_call* call) : host_(&host), call_(call) {}

  void log(std::uint32_t level, std::string_view message) const {
    host_->log(call_, level, lend(message));
  }

  Time now() const { return to_time(host_->now(call_)); }
  Duration time_left() const { return Duration(host_->time_left_ms(call_)); }

  std::string random(std::size_t size) const {
    std::string bytes(size, '\0');
    host_->random(call_, bytes.data(), size);
    return bytes;
  }

  HttpResponse fetch(const Fetch& request) const {
    Lender lender;
    const logond_http_response* response = nullptr;
    succeeded(host_->fetch(call_, lender.fetch(request), &response));
    return copy(response);
  }

  // False for a replay.
  [[nodiscard]] bool use_once(std::string_view key, Time expires_at) const {
    return succeeded(host_->use_once(call_, lend(key), to_milliseconds(expires_at)));
  }

  std::optional<Entry> get(std::string_view key) const {
    logond_bytes value{};
    std::int64_t version = 0;
    if (!succeeded(host_->kv_get(call_, lend(key), &value, &version))) {
      return std::nullopt;
    }
    return Entry{copy(value), version};
  }

  // Both are false only when if_version is given and does not match.
  bool put(std::string_view key, std::string_view value, const WriteOptions& options = {}) const {
    return write(key, value, options, 0);
  }
  bool remove(std::string_view key, std::optional<std::int64_t> if_version = {}) const {
    return write(key, {}, {.if_version = if_version}, LOGOND_WRITE_REMOVE);
  }

  Pairs list(std::string_view prefix, std::string_view after, std::size_t limit) const {
    logond_pairs entries{};
    succeeded(host_->kv_list(call_, lend(prefix), lend(after), limit, &entries));
    return copy(entries);
  }

  std::size_t end_sessions(const Pairs& keys) const {
    Lender lender;
    std::size_t ended = 0;
    succeeded(host_->end_sessions(call_, lender.pairs(keys), &ended));
    return ended;
  }

 private:
  bool write(std::string_view key, std::string_view value, const WriteOptions& options,
             std::uint32_t flags) const {
    flags |= options.if_version ? LOGOND_WRITE_IF_VERSION : 0;
    flags |= options.secret ? LOGOND_WRITE_SECRET : 0;
    const logond_write request{sizeof(logond_write),
                               lend(key),
                               lend(value),
                               options.if_version.value_or(0),
                               to_milliseconds(options.expires_at),
                               flags};
    return succeeded(host_->kv_write(call_, &request));
  }

  bool succeeded(std::uint32_t status) const {
    if (status != LOGOND_OK && status != LOGOND_ABSENT && status != LOGOND_CONFLICT) {
      throw ServiceError(copy(host_->last_error(call_)));
    }
    return status == LOGOND_OK;
  }

  const logond_host* host_;
  logond_call* call_;
};

}  // namespace logond::sdk
