// The host's services that keep state, for one provider. Safe to use from any thread.
#pragma once

#include <functional>
#include <optional>
#include <string>

#include <logond/values.hpp>

#include "core/base/crypto.hpp"
#include "core/store/store.hpp"

namespace logond::host {

// What a tenant lends to its providers.
struct Environment {
  store::Store store;
  Sealer sealer;
  const Clock* clock;
  std::function<Result<std::size_t>(const std::string& provider, const sdk::Pairs& keys)>
      end_sessions;
};

struct EntryWrite {
  std::string_view key;
  std::optional<std::string_view> value;  // Absent: remove the entry.
  std::optional<std::int64_t> if_version;
  std::optional<Time> expires_at;
  bool secret = false;
};

class Services {
 public:
  Services(std::string provider, Environment environment);

  Time now() const { return environment_.clock->now(); }

  Result<std::optional<store::ProviderEntry>> get(std::string_view key) const;
  Result<sdk::Pairs> list(const store::ProviderData::Page& page) const;

  // Both give false for a conflict.
  Result<bool> write(const EntryWrite& change) const;
  Result<bool> use_once(std::string_view key, Time expires_at) const;

  Result<std::size_t> end_sessions(const sdk::Pairs& keys) const;

 private:
  std::string context_of(std::string_view key) const;
  Status unseal(store::ProviderEntry& entry) const;

  std::string provider_;
  Environment environment_;
};

}  // namespace logond::host
