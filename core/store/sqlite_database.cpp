#include "core/store/sqlite_database.hpp"

#include <condition_variable>
#include <exception>
#include <mutex>

#include <fmt/core.h>

#include "core/base/files.hpp"
#include "core/store/migrations.hpp"
#include "core/store/sqlite_connection.hpp"

namespace logond::store {
namespace {

constexpr std::size_t most_idle_readers = 8;

struct Job {
  const Database::Work* work;
  std::exception_ptr failure;
  bool finished = false;
};

Error unavailable(const std::string& file, const DatabaseError& failure) {
  return {"store_unavailable", fmt::format("{}: {}", file, failure.what())};
}

class SqliteDatabase final : public Database {
 public:
  explicit SqliteDatabase(const std::string& file)
      : file_(file), writer_(file, SqliteConnection::Access::write) {}

  Status read(const Work& work) override {
    try {
      auto reader = take_reader();
      // Without it each statement would take and release the file's lock for itself.
      reader->execute("BEGIN", {});
      work(*reader);
      reader->execute("COMMIT", {});
      return_reader(std::move(reader));
      return Done{};
    } catch (const DatabaseError& failure) {
      return unavailable(file_, failure);
    }
  }

  Status write(const Work& work) override {
    Job job{&work};
    run_in_next_batch(job);
    try {
      if (job.failure) {
        std::rethrow_exception(job.failure);
      }
      return Done{};
    } catch (const DatabaseError& failure) {
      return unavailable(file_, failure);
    }
  }

 private:
  std::unique_ptr<SqliteConnection> take_reader() {
    std::unique_lock lock(readers_mutex_);
    if (idle_readers_.empty()) {
      lock.unlock();
      return std::make_unique<SqliteConnection>(file_, SqliteConnection::Access::read);
    }
    auto reader = std::move(idle_readers_.back());
    idle_readers_.pop_back();
    return reader;
  }

  void return_reader(std::unique_ptr<SqliteConnection> reader) {
    const std::lock_guard lock(readers_mutex_);
    if (idle_readers_.size() < most_idle_readers) {
      idle_readers_.push_back(std::move(reader));
    }
  }

  // Waiting for the disk is most of a write's cost, so writes that arrive during one commit share
  // the next. Whichever of their threads wakes first runs them all.
  void run_in_next_batch(Job& job) {
    std::unique_lock lock(jobs_mutex_);
    waiting_.push_back(&job);
    batch_finished_.wait(lock, [&] { return job.finished || !writing_; });
    if (job.finished) {
      return;
    }
    const std::vector<Job*> batch = std::exchange(waiting_, {});
    writing_ = true;
    lock.unlock();
    commit(batch);
    lock.lock();
    for (Job* member : batch) {
      member->finished = true;
    }
    writing_ = false;
    batch_finished_.notify_all();
  }

  void commit(const std::vector<Job*>& batch) {
    try {
      abandon_transaction();
      writer_.execute("BEGIN IMMEDIATE", {});
      for (Job* job : batch) {
        run_apart(*job);
      }
      writer_.execute("COMMIT", {});
    } catch (...) {
      for (Job* job : batch) {
        job->failure = std::current_exception();
      }
      try {
        abandon_transaction();
      } catch (const DatabaseError&) {  // NOLINT(bugprone-empty-catch): the next batch tries again.
      }
    }
  }

  // A job that fails takes back its own changes and nobody else's.
  void run_apart(Job& job) {
    writer_.execute("SAVEPOINT job", {});
    try {
      (*job.work)(writer_);
    } catch (...) {
      if (!writer_.in_transaction()) {
        throw;
      }
      job.failure = std::current_exception();
      writer_.execute("ROLLBACK TO job", {});
    }
    writer_.execute("RELEASE job", {});
  }

  void abandon_transaction() {
    if (writer_.in_transaction()) {
      writer_.execute("ROLLBACK", {});
    }
  }

  std::string file_;

  SqliteConnection writer_;
  std::mutex jobs_mutex_;
  std::condition_variable batch_finished_;
  std::vector<Job*> waiting_;
  bool writing_ = false;

  std::mutex readers_mutex_;
  std::vector<std::unique_ptr<SqliteConnection>> idle_readers_;
};

}  // namespace

Result<std::shared_ptr<Database>> open_sqlite(const std::string& file) {
  // SQLite would make the file readable by all. Its other files copy this one's permissions.
  if (const auto made = create_private_file(file, ""); !made) {
    return made.error();
  }
  std::shared_ptr<Database> database;
  try {
    database = std::make_shared<SqliteDatabase>(file);
  } catch (const DatabaseError& failure) {
    return unavailable(file, failure);
  }
  if (const auto migrated = migrate(*database); !migrated) {
    return migrated.error();
  }
  return database;
}

}  // namespace logond::store
