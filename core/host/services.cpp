#include "core/host/services.hpp"

#include <fmt/core.h>

namespace logond::host {
namespace {

constexpr std::size_t longest_key = 2048;
constexpr std::size_t longest_value = 16 * 1024 * 1024;
constexpr std::size_t longest_page = 1000;

Error bad_argument(std::string message) {
  return {"bad_argument", std::move(message)};
}

}  // namespace

Services::Services(std::string provider, Environment environment)
    : provider_(std::move(provider)), environment_(std::move(environment)) {}

Result<std::optional<store::ProviderEntry>> Services::get(std::string_view key) const {
  auto entry = environment_.store.read(
      [&](const store::Tables& tables) { return tables.provider_data.get(provider_, key, now()); });
  if (entry && *entry) {
    if (const auto opened = unseal(**entry); !opened) {
      return opened.error();
    }
  }
  return entry;
}

Result<sdk::Pairs> Services::list(const store::ProviderData::Page& page) const {
  if (page.limit == 0 || page.limit > longest_page) {
    return bad_argument(fmt::format("a page has 1 to {} entries", longest_page));
  }
  auto entries = environment_.store.read([&](const store::Tables& tables) {
    return tables.provider_data.list(provider_, page, now());
  });
  if (!entries) {
    return entries.error();
  }
  sdk::Pairs pairs;
  for (auto& entry : *entries) {
    if (const auto opened = unseal(entry); !opened) {
      return opened.error();
    }
    pairs.emplace_back(std::move(entry.key), std::move(entry.value));
  }
  return pairs;
}

Result<bool> Services::write(const EntryWrite& change) const {
  const std::string_view value = change.value.value_or("");
  if (change.key.empty() || change.key.size() > longest_key || value.size() > longest_value) {
    return bad_argument(
        fmt::format("a key has 1 to {} bytes, and a value at most {}", longest_key, longest_value));
  }
  const store::ProviderEntry entry{
      .key = std::string(change.key),
      .value = change.secret ? environment_.sealer.seal(value, context_of(change.key))
                             : std::string(value),
      .sealed = change.secret};
  return environment_.store.write([&](store::Tables& tables) {
    if (change.if_version) {
      const auto current = tables.provider_data.get(provider_, change.key, now());
      if ((current ? current->version : 0) != *change.if_version) {
        return false;
      }
    }
    if (change.value) {
      tables.provider_data.put(provider_, entry, change.expires_at);
    } else {
      tables.provider_data.remove(provider_, change.key);
    }
    return true;
  });
}

Result<bool> Services::use_once(std::string_view key, Time expires_at) const {
  // A use that has already expired would be forgotten at once, and every replay would pass.
  const Time used_at = now();
  if (key.empty() || expires_at <= used_at) {
    return bad_argument("use_once needs a key and a time in the future");
  }
  return environment_.store.write([&](store::Tables& tables) {
    return tables.provider_data.use_once(provider_, key, used_at, expires_at);
  });
}

Result<std::size_t> Services::end_sessions(const sdk::Pairs& keys) const {
  if (keys.empty()) {
    return bad_argument("end_sessions needs at least one key");
  }
  return environment_.end_sessions(provider_, keys);
}

std::string Services::context_of(std::string_view key) const {
  return fmt::format("provider_entries/{}/{}/{}", environment_.store.tenant(), provider_, key);
}

Status Services::unseal(store::ProviderEntry& entry) const {
  if (entry.sealed) {
    const auto plain = environment_.sealer.open(entry.value, context_of(entry.key));
    if (!plain) {
      return Error{"entry_damaged", "a secret entry does not open with the master key"};
    }
    entry.value = plain->reveal();
  }
  return Done{};
}

}  // namespace logond::host
