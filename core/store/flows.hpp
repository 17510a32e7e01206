// Sign-ins that wait for the user's answer to a provider's question.
#pragma once

#include "core/store/table.hpp"

namespace logond::store {

struct Flow {
  std::string token_hash;    // New in each round.
  std::string browser_hash;  // Of what only the browser that began it has.
  std::string id;            // The same in each round.
  std::string provider;
  std::string username;  // As typed. Empty if the sign-in began with a button.
  std::string sealed_state;
  std::int64_t reply_count = 0;
  std::int64_t round = 0;
  Time started_at{};
  Time expires_at{};
};

class Flows : public Table {
 public:
  using Table::Table;

  std::size_t count() const;
  bool has_expired(Time now) const;

  void insert(const Flow& flow);

  // Each removes what it gives, so that no state is used twice.
  std::optional<Flow> take(std::string_view token_hash, std::string_view browser_hash, Time now);
  std::vector<Flow> take_expired(Time now, std::size_t limit);
};

}  // namespace logond::store
