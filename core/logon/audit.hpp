// The audit log: one line of JSON for each event. docs/audit-log.md lists the members and events.
#pragma once

#include <memory>
#include <mutex>
#include <optional>

#include "core/base/files.hpp"
#include "core/logon/caller.hpp"
#include "core/logon/password_chain.hpp"
#include "core/store/accounts.hpp"

namespace boost::json {
class array;
}

namespace logond::logon {

// The "providers" member of a record.
boost::json::array to_json(const std::vector<ProviderVerdict>& verdicts);

// What is empty is left out.
struct AuditRecord {
  std::string_view event;
  std::string_view username;  // As typed. Where there is an account, its own name is shown.
  const store::Account* account = nullptr;
  std::string_view session_id;
  std::string_view reason;
  std::string_view detail;
  const std::vector<ProviderVerdict>* verdicts = nullptr;
};

// Where the lines go. Safe to use from any thread, and from several processes on one file.
class AuditFile {
 public:
  // Without a path, the lines go to a copy of the given standard stream.
  static Result<std::shared_ptr<AuditFile>> open(const std::optional<std::string>& path,
                                                 int standard_stream);

  explicit AuditFile(FileDescriptor file) : file_(std::move(file)) {}

  // A line that cannot be written goes to the server's log instead.
  void append(std::string line);

 private:
  std::mutex mutex_;
  FileDescriptor file_;
};

class Audit {
 public:
  Audit(std::shared_ptr<AuditFile> file, std::string tenant, const Clock& clock);

  void write(const Caller& caller, const AuditRecord& record) const;

 private:
  std::shared_ptr<AuditFile> file_;
  std::string tenant_;
  const Clock& clock_;
};

}  // namespace logond::logon
