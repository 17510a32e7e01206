#include "plugins/pam/process.hpp"

#include <dlfcn.h>
#include <fcntl.h>
#include <spawn.h>
#include <sys/socket.h>
#include <sys/wait.h>

#include <array>
#include <cerrno>
#include <csignal>
#include <cstring>
#include <filesystem>
#include <system_error>

#include "plugins/pam/protocol.hpp"

namespace logond::pam {
namespace {

constexpr std::chrono::seconds time_to_stop(1);

void require(int error) {
  if (error != 0) {
    throw std::system_error(error, std::generic_category());
  }
}

template <typename Value, int (*Initialise)(Value*), int (*Destroy)(Value*)>
class Initialised {
 public:
  Initialised() { require(Initialise(&value_)); }
  Initialised(const Initialised&) = delete;
  ~Initialised() { Destroy(&value_); }

  Value* get() { return &value_; }

 private:
  Value value_{};
};

using Actions = Initialised<posix_spawn_file_actions_t, posix_spawn_file_actions_init,
                            posix_spawn_file_actions_destroy>;
using Attributes = Initialised<posix_spawnattr_t, posix_spawnattr_init, posix_spawnattr_destroy>;

std::pair<Descriptor, Descriptor> socket_pair() {
  std::array<int, 2> ends{};
  require(socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data()) == 0 ? 0 : errno);
  return {Descriptor(ends[0]), Descriptor(ends[1])};
}

void keep_only(const Descriptor& socket, Actions& actions) {
  require(posix_spawn_file_actions_adddup2(actions.get(), socket.get(), program_socket));
  require(posix_spawn_file_actions_addclosefrom_np(actions.get(), program_socket + 1));
  for (const int standard : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) {
    require(posix_spawn_file_actions_addopen(actions.get(), standard, "/dev/null", O_RDWR, 0));
  }
  require(posix_spawn_file_actions_addchdir_np(actions.get(), "/"));
}

void detach_from_signals(Attributes& attributes) {
  sigset_t signals;
  sigemptyset(&signals);
  require(posix_spawnattr_setsigmask(attributes.get(), &signals));
  sigfillset(&signals);
  require(posix_spawnattr_setsigdefault(attributes.get(), &signals));
  require(posix_spawnattr_setflags(
      attributes.get(), POSIX_SPAWN_SETSIGMASK | POSIX_SPAWN_SETSIGDEF | POSIX_SPAWN_SETPGROUP));
}

std::vector<char*> pointers_to(const std::vector<std::string>& texts) {
  std::vector<char*> pointers;
  pointers.reserve(texts.size() + 1);
  for (const std::string& text : texts) {
    pointers.push_back(const_cast<char*>(text.c_str()));
  }
  pointers.push_back(nullptr);
  return pointers;
}

pid_t spawn(const Command& command, const Descriptor& socket) {
  Actions actions;
  keep_only(socket, actions);
  Attributes attributes;
  detach_from_signals(attributes);
  pid_t id = 0;
  require(posix_spawn(&id, command.arguments.front().c_str(), actions.get(), attributes.get(),
                      pointers_to(command.arguments).data(),
                      pointers_to(command.environment).data()));
  return id;
}

std::string ended_by(int signal) {
  const char* name = sigabbrev_np(signal);
  return name != nullptr ? std::string("was ended by SIG") + name
                         : "was ended by signal " + std::to_string(signal);
}

}  // namespace

std::string program_path() {
  Dl_info plugin{};
  if (dladdr(reinterpret_cast<void*>(program_path), &plugin) == 0) {
    throw std::runtime_error("the pam plugin cannot find its own file");
  }
  // A link to the plugin in one of plugin_dirs has no program beside it.
  std::error_code error;
  const auto file = std::filesystem::canonical(plugin.dli_fname, error);
  return (error ? std::filesystem::absolute(plugin.dli_fname) : file).parent_path() / "logond-pam";
}

Process::Process(const Command& command) : Process(command, socket_pair()) {}

Process::Process(const Command& command, std::pair<Descriptor, Descriptor> sockets)
    : channel_(std::move(sockets.first)), id_(spawn(command, sockets.second)) {}

Process::~Process() {
  reap();
}

std::string Process::stop() {
  const auto status = reap();
  if (!status) {
    return "ended";
  }
  if (WIFSIGNALED(*status)) {
    return ended_by(WTERMSIG(*status));
  }
  const int code = WEXITSTATUS(*status);
  return code > signalled_status ? ended_by(code - signalled_status)
                                 : "exited with status " + std::to_string(code);
}

// There is no status if logond was started with SIGCHLD ignored.
std::optional<int> Process::reap() noexcept {
  const pid_t id = std::exchange(id_, 0);
  if (id == 0) {
    return std::nullopt;
  }
  // Asking comes first, because only the program can find children that have left its group.
  if (!channel_.hang_up(Clock::now() + time_to_stop)) {
    kill(-id, SIGKILL);
  }
  int status = 0;
  while (waitpid(id, &status, 0) < 0) {
    if (errno != EINTR) {
      return std::nullopt;
    }
  }
  return status;
}

}  // namespace logond::pam
