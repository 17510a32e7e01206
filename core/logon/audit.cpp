#include "core/logon/audit.hpp"

#include <fcntl.h>

#include <boost/json/serialize.hpp>

#include "core/base/log.hpp"
#include "core/host/answer_rules.hpp"
#include "support/unicode.hpp"

namespace logond::logon {
namespace {

namespace json = boost::json;

constexpr std::size_t longest_typed_name = 256;

void add(json::object& object, const char* name, std::string_view text) {
  if (!text.empty()) {
    object[name] = repair_utf8(text);
  }
}

}  // namespace

json::array to_json(const std::vector<ProviderVerdict>& verdicts) {
  json::array list;
  for (const ProviderVerdict& said : verdicts) {
    json::object item;
    add(item, "provider", said.provider);
    add(item, "verdict", host::to_string(said.verdict));
    add(item, "code", said.code);
    add(item, "detail", said.detail);
    item["ms"] = said.took.count();
    list.push_back(std::move(item));
  }
  return list;
}

Result<std::shared_ptr<AuditFile>> AuditFile::open(const std::optional<std::string>& path,
                                                   int standard_stream) {
  if (const auto made = path ? create_private_file(*path, "") : Done{}; !made) {
    return made.error();
  }
  FileDescriptor file(path ? ::open(path->c_str(), O_WRONLY | O_APPEND | O_CLOEXEC)
                           : fcntl(standard_stream, F_DUPFD_CLOEXEC, 0));
  if (file.number() < 0) {
    return file_error("open the audit log", path.value_or("on its standard stream"));
  }
  return std::make_shared<AuditFile>(std::move(file));
}

void AuditFile::append(std::string line) {
  line += '\n';
  const std::lock_guard lock(mutex_);
  if (!file_.write_all(line)) {
    line.pop_back();
    log::error("{}. The line was: {}", file_error("write to", "the audit log").message, line);
  }
}

Audit::Audit(std::shared_ptr<AuditFile> file, std::string tenant, const Clock& clock)
    : file_(std::move(file)), tenant_(std::move(tenant)), clock_(clock) {}

void Audit::write(const Caller& caller, const AuditRecord& record) const {
  json::object line;
  add(line, "time", format_time(clock_.now()));
  add(line, "event", record.event);
  add(line, "tenant", tenant_);
  add(line, "request_id", caller.request_id);
  add(line, "address", caller.address);
  add(line, "user_name", record.username.substr(0, longest_typed_name));
  if (record.account != nullptr) {
    add(line, "user_name", record.account->profile.username);
    add(line, "user_id", record.account->id);
    add(line, "origin", record.account->profile.provider);
  }
  add(line, "session_id", record.session_id);
  add(line, "reason", record.reason);
  add(line, "detail", record.detail);
  if (record.verdicts != nullptr) {
    line["providers"] = to_json(*record.verdicts);
  }
  file_->append(json::serialize(line));
}

}  // namespace logond::logon
