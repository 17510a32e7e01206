#include "core/host/host_table.hpp"

#include "core/base/log.hpp"
#include "core/host/answer_rules.hpp"
#include "core/host/fetch.hpp"

// Each service is noexcept: an exception must never unwind through a plugin's frames.
namespace logond::host {
namespace {

using Outcome = Result<std::uint32_t>;

std::int64_t time_left_ms(logond_call* call) noexcept {
  return std::max<std::int64_t>(0, -elapsed_since(call->deadline).count());
}

// Runs a service, and turns its failure into LOGOND_FAILED.
template <typename Work>
std::uint32_t guarded(logond_call* call, Work work) noexcept {
  try {
    const Outcome outcome =
        time_left_ms(call) > 0 ? work() : Error{"timeout", "the operation's deadline has passed"};
    if (outcome) {
      return *outcome;
    }
    call->last_error = outcome.error().message;
  } catch (const std::exception& failure) {
    call->last_error = failure.what();
  }
  return LOGOND_FAILED;
}

template <typename Work>
std::uint32_t with_store(logond_call* call, Work work) noexcept {
  return guarded(call, [&]() -> Outcome {
    if (call->services == nullptr) {
      return Error{"no_store", "there is no store in create, or before the first start"};
    }
    return work(*call->services);
  });
}

Outcome ok_or_conflict(const Result<bool>& result) {
  if (!result) {
    return result.error();
  }
  return *result ? LOGOND_OK : LOGOND_CONFLICT;
}

void answer(logond_call* call, const logond_answer* given) noexcept {
  try {
    if (call->answer) {
      call->answer = misbehaved("it answered twice");
    } else {
      call->answer = given != nullptr ? sdk::copy(given) : misbehaved("its answer was NULL");
    }
  } catch (const std::exception&) {
    call->answer = misbehaved("its answer is too large to copy");
  }
}

void write_log(logond_call* call, std::uint32_t level, logond_bytes message) noexcept {
  constexpr std::size_t longest_message = 4096;
  const auto known = std::clamp<std::uint32_t>(level, LOGOND_LOG_DEBUG, LOGOND_LOG_ERROR);
  log::write(static_cast<log::Level>(known - LOGOND_LOG_DEBUG),
             fmt::format("provider {}: {}", call != nullptr ? call->provider : "(none)",
                         sdk::view(message).substr(0, longest_message)));
}

std::int64_t now(logond_call* call) noexcept {
  const bool has_clock = call != nullptr && call->services != nullptr;
  return sdk::to_milliseconds(has_clock ? call->services->now() : system_clock().now());
}

void fill_random(logond_call* /*call*/, void* buffer, std::size_t size) noexcept {
  const Secret bytes(random_bytes(size));
  bytes.reveal().copy(static_cast<char*>(buffer), size);
}

logond_bytes last_error(logond_call* call) noexcept {
  return sdk::lend(call->lent.keep(call->last_error));
}

std::uint32_t fetch_url(logond_call* call, const logond_fetch* request,
                        const logond_http_response** response) noexcept {
  return guarded(call, [&]() -> Outcome {
    if (!call->may_fetch) {
      return Error{"no_network", "create may not use the network"};
    }
    auto reply = fetch(sdk::copy(request), Duration(time_left_ms(call)));
    if (!reply) {
      return reply.error();
    }
    *response = call->lent.response(call->lent.keep(*std::move(reply)));
    return LOGOND_OK;
  });
}

std::uint32_t use_once(logond_call* call, logond_bytes key, std::int64_t expires_at) noexcept {
  return with_store(call, [&](const Services& services) {
    return ok_or_conflict(services.use_once(sdk::view(key), sdk::to_time(expires_at)));
  });
}

std::uint32_t kv_get(logond_call* call, logond_bytes key, logond_bytes* value,
                     std::int64_t* version) noexcept {
  return with_store(call, [&](const Services& services) -> Outcome {
    auto found = services.get(sdk::view(key));
    if (!found) {
      return found.error();
    }
    const bool present = found->has_value();
    store::ProviderEntry entry = std::move(*found).value_or(store::ProviderEntry{});
    if (value != nullptr) {
      *value = sdk::lend(call->lent.keep(Secret(std::move(entry.value))).reveal());
    }
    if (version != nullptr) {
      *version = entry.version;
    }
    return present ? LOGOND_OK : LOGOND_ABSENT;
  });
}

std::uint32_t kv_write(logond_call* call, const logond_write* theirs) noexcept {
  return with_store(call, [&](const Services& services) {
    const logond_write given = sdk::widen(theirs);
    EntryWrite change{.key = sdk::view(given.key),
                      .secret = (given.flags & LOGOND_WRITE_SECRET) != 0};
    if ((given.flags & LOGOND_WRITE_REMOVE) == 0) {
      change.value = sdk::view(given.value);
    }
    if ((given.flags & LOGOND_WRITE_IF_VERSION) != 0) {
      change.if_version = given.version;
    }
    if (given.expires_at != 0) {
      change.expires_at = sdk::to_time(given.expires_at);
    }
    return ok_or_conflict(services.write(change));
  });
}

std::uint32_t kv_list(logond_call* call, logond_bytes prefix, logond_bytes after, std::size_t limit,
                      logond_pairs* entries) noexcept {
  return with_store(call, [&](const Services& services) -> Outcome {
    auto page = services.list({sdk::view(prefix), sdk::view(after), limit});
    if (!page) {
      return page.error();
    }
    *entries = call->lent.pairs(call->lent.keep(*std::move(page)));
    return LOGOND_OK;
  });
}

std::uint32_t end_sessions(logond_call* call, logond_pairs keys, std::size_t* ended) noexcept {
  return with_store(call, [&](const Services& services) -> Outcome {
    const auto count = services.end_sessions(sdk::copy(keys));
    if (!count) {
      return count.error();
    }
    if (ended != nullptr) {
      *ended = *count;
    }
    return LOGOND_OK;
  });
}

}  // namespace

const logond_host& host_table() {
  static constexpr logond_host table{.struct_size = sizeof(logond_host),
                                     .abi_major = LOGOND_ABI_MAJOR,
                                     .abi_minor = LOGOND_ABI_MINOR,
                                     .answer = answer,
                                     .log = write_log,
                                     .now = now,
                                     .random = fill_random,
                                     .time_left_ms = time_left_ms,
                                     .last_error = last_error,
                                     .fetch = fetch_url,
                                     .use_once = use_once,
                                     .kv_get = kv_get,
                                     .kv_write = kv_write,
                                     .kv_list = kv_list,
                                     .end_sessions = end_sessions};
  return table;
}

}  // namespace logond::host
