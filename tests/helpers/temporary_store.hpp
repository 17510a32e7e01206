// A real store in a temporary folder, with a clock to go with it.
#pragma once

#include "core/store/sqlite_database.hpp"
#include "core/store/store.hpp"
#include "tests/helpers/manual_clock.hpp"
#include "tests/helpers/temporary_folder.hpp"

namespace logond {

struct TemporaryStore {
  TemporaryFolder folder;
  ManualClock clock;
  std::shared_ptr<store::Database> database = *store::open_sqlite(folder.path_of("logond.db"));
  store::Store store{database, "uaa"};

  std::int64_t rows_in(const std::string& table) const {
    return *store.read([&](const store::Tables& tables) {
      return *tables.connection.one("SELECT COUNT(*) FROM " + table, {}, &store::Row::integer);
    });
  }
};

}  // namespace logond
