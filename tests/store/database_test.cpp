#include <gmock/gmock.h>

#include "core/store/master_key.hpp"
#include "tests/helpers/in_parallel.hpp"
#include "tests/helpers/temporary_store.hpp"

namespace logond::store {
namespace {

using testing::HasSubstr;

struct DatabaseTest : testing::Test, TemporaryStore {
  Status run(const char* sql) {
    return database->write([&](Connection& connection) { connection.run_script(sql); });
  }

  Result<Sealer> load_key(const std::optional<Secret>& configured = std::nullopt) {
    return load_master_key(*database, configured, folder.path_of("master.key"));
  }
};

TEST_F(DatabaseTest, AFailedWriteTakesBackItsOwnChangesAndNoOtherWrites) {
  in_parallel(40, [&](int index) {
    const auto written = store.write([&](Tables& tables) {
      tables.failures.add("key", "", clock.now());
      if (index % 2 == 1) {
        tables.connection.execute("INSERT INTO nowhere VALUES (1)", {});
      }
    });
    EXPECT_EQ(static_cast<bool>(written), index % 2 == 0);
  });
  EXPECT_EQ(rows_in("failures"), 20);
}

TEST_F(DatabaseTest, WritesFromTwoProcessesDoNotInterleave) {
  const Store other(*open_sqlite(folder.path_of("logond.db")), "uaa");
  in_parallel(40, [&](int index) {
    EXPECT_TRUE((index % 2 == 0 ? store : other).write([&](Tables& tables) {
      if (tables.failures.count("key", Time{}) < 3) {
        tables.failures.add("key", "", clock.now());
      }
    }));
  });
  EXPECT_EQ(rows_in("failures"), 3);
}

TEST_F(DatabaseTest, AFullDiskIsAnErrorAndWritingResumesAfterIt) {
  const auto write_a_megabyte = [&] {
    return store.write([](Tables& tables) {
      tables.provider_data.put("p", {"key", std::string(1 << 20, 'x')}, std::nullopt);
    });
  };
  ASSERT_TRUE(run("PRAGMA max_page_count = 1"));
  const auto refused = write_a_megabyte();
  ASSERT_FALSE(refused);
  EXPECT_EQ(refused.error().code, "store_unavailable");
  EXPECT_THAT(refused.error().message, HasSubstr("full"));

  ASSERT_TRUE(run("PRAGMA max_page_count = 100000"));
  EXPECT_TRUE(write_a_megabyte());
}

TEST_F(DatabaseTest, AReadCannotWrite) {
  EXPECT_FALSE(database->read([](Connection& sql) { sql.execute("DELETE FROM locks", {}); }));
}

TEST_F(DatabaseTest, ThoseWhoOpenANewFileTogetherAllSucceedWithOneKey) {
  in_parallel(8, [&](int) {
    const auto opened = open_sqlite(folder.path_of("new/logond.db"));
    ASSERT_TRUE(opened) << opened.error().message;
    EXPECT_TRUE(load_master_key(**opened, std::nullopt, folder.path_of("new/master.key")));
  });
}

TEST_F(DatabaseTest, AStoreFromANewerReleaseIsRefused) {
  ASSERT_TRUE(run("UPDATE store_info SET version = 999"));
  EXPECT_EQ(open_sqlite(folder.path_of("logond.db")).error().code, "store_too_new");
}

TEST_F(DatabaseTest, AFileThatIsNoDatabaseIsNamedAndLeftAlone) {
  const std::string file = folder.write("notes.txt", std::string(2000, 'x'));
  EXPECT_THAT(open_sqlite(file).error().message, HasSubstr(file + ": file is not a database"));
  EXPECT_EQ(std::filesystem::file_size(file), 2000U);
}

TEST_F(DatabaseTest, EveryTableHasATenant) {
  const auto without = store.read([](const Tables& tables) {
    return tables.connection.all(
        "SELECT name FROM sqlite_schema AS t WHERE type = 'table' AND "
        "NOT EXISTS (SELECT 1 FROM pragma_table_info(t.name) WHERE name = 'tenant')",
        {}, &Row::bytes);
  });
  EXPECT_THAT(*without, testing::ElementsAre("store_info"));
}

TEST_F(DatabaseTest, ALostKeyFileIsNotReplaced) {
  ASSERT_TRUE(load_key());
  std::filesystem::remove(folder.path_of("master.key"));
  EXPECT_THAT(load_key().error().message, HasSubstr("Restore the file"));
  EXPECT_FALSE(std::filesystem::exists(folder.path_of("master.key")));
}

TEST_F(DatabaseTest, TheKeyCanMoveFromItsFileToTheConfiguration) {
  const std::string key(40, 'k');
  folder.write("master.key", "\xef\xbb\xbf" + key + "\r\n");
  const std::string sealed = load_key()->seal("value", "");
  EXPECT_TRUE(load_key(Secret(key))->open(sealed, ""));
  EXPECT_EQ(load_key(Secret(key + "x")).error().code, "wrong_master_key");
}

}  // namespace
}  // namespace logond::store
