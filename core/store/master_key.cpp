#include "core/store/master_key.hpp"

#include <fmt/core.h>

#include "core/base/files.hpp"
#include "support/strings.hpp"
#include "support/text_file.hpp"

namespace logond::store {
namespace {

constexpr std::string_view check_context = "key_check";
constexpr std::size_t shortest_key = 32;

std::string read_key_check(Connection& connection) {
  return connection.one("SELECT key_check FROM store_info", {}, &Row::bytes).value_or("");
}

Result<Secret> read_key_file(const std::string& file, bool may_create) {
  if (may_create) {
    const Secret fresh(fmt::format("{}\n", random_token().reveal()));
    if (const auto made = create_private_file(file, fresh.reveal()); !made) {
      return made.error();
    }
  }
  DecodedText content = read_text_file(file);
  if (content.error) {
    return Error{"no_master_key", fmt::format("the master key {}: {}. Restore the file, or set "
                                              "master_key",
                                              file, content.error->describe())};
  }
  Secret key{std::string(trim(content.text))};
  wipe(content.text);
  if (key.reveal().size() < shortest_key) {
    return Error{"wrong_master_key",
                 fmt::format("{} must hold a key of {} characters or more", file, shortest_key)};
  }
  return key;
}

}  // namespace

Result<Sealer> load_master_key(Database& database, const std::optional<Secret>& configured,
                               const std::string& default_file) {
  std::string check;
  const auto read =
      database.read([&](Connection& connection) { check = read_key_check(connection); });
  if (!read) {
    return read.error();
  }
  const auto key = configured ? *configured : read_key_file(default_file, check.empty());
  if (!key) {
    return key.error();
  }
  const Sealer sealer(*key);
  const auto record_check = [&](Connection& connection) {
    connection.execute("UPDATE store_info SET key_check = ?1 WHERE key_check IS NULL",
                       {Blob{sealer.seal("", check_context)}});
    check = read_key_check(connection);
  };
  if (const auto written = check.empty() ? database.write(record_check) : Done{}; !written) {
    return written.error();
  }
  if (!sealer.open(check, check_context)) {
    return Error{"wrong_master_key",
                 fmt::format("{} is not the master key that this store was made with. Restore "
                             "that key, or start with an empty store",
                             configured ? "master_key" : default_file)};
  }
  return sealer;
}

}  // namespace logond::store
