// logond-pam: one PAM conversation, for the pam plugin. protocol.hpp says how it is spoken to.
//
// The transaction runs in a child. This process runs no module, so it is always free to notice that
// the socket has closed, and then to end everything that the modules started.
#include <fcntl.h>
#include <poll.h>
#include <sys/prctl.h>
#include <sys/signalfd.h>
#include <sys/wait.h>

#include <array>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <sstream>

#include "plugins/pam/program/transaction.hpp"
#include "plugins/pam/protocol.hpp"

namespace logond::pam {
namespace {

constexpr int usage_status = 2;

sigset_t watched_signals() {
  sigset_t signals;
  sigemptyset(&signals);
  for (const int number : {SIGCHLD, SIGHUP, SIGINT, SIGTERM}) {
    sigaddset(&signals, number);
  }
  return signals;
}

int run_child(pid_t parent, const char* service, const char* confdir) {
  const sigset_t signals = watched_signals();
  sigprocmask(SIG_UNBLOCK, &signals, nullptr);
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  // A core file would hold the password.
  prctl(PR_SET_DUMPABLE, 0);
  if (getppid() != parent) {
    return EXIT_FAILURE;
  }
  const Channel plugin{Descriptor(program_socket)};
  return run_transaction(plugin, service, confdir) ? EXIT_SUCCESS : EXIT_FAILURE;
}

bool has_ended(pid_t child) {
  siginfo_t info{};
  return waitid(P_PID, child, &info, WEXITED | WNOHANG | WNOWAIT) != 0 || info.si_pid != 0;
}

// Returns when the child has ended, the plugin has hung up, or a signal says to stop.
void watch(pid_t child) {
  const sigset_t wanted = watched_signals();
  const Descriptor signals(signalfd(-1, &wanted, 0));
  std::array<pollfd, 2> watched{{{program_socket, POLLRDHUP}, {signals.get(), POLLIN}}};
  while (signals.is_open() && !has_ended(child)) {
    signalfd_siginfo received{};
    if (poll(watched.data(), watched.size(), -1) < 0 || watched[0].revents != 0 ||
        read(signals.get(), &received, sizeof received) < 0 || received.ssi_signo != SIGCHLD) {
      return;
    }
  }
}

// proc(5): "PID (NAME) STATE PARENT ...", where NAME may hold anything.
bool kill_if_child(const std::filesystem::path& process) {
  std::string status;
  std::getline(std::ifstream(process / "stat"), status, '\0');
  pid_t id = 0;
  pid_t parent = 0;
  char state = 0;
  std::istringstream(status) >> id;
  std::istringstream(status.substr(status.rfind(')') + 1)) >> state >> parent;
  return id > 0 && parent == getpid() && kill(id, SIGKILL) == 0;
}

bool kill_children() {
  bool killed = false;
  std::error_code ignored;
  for (const auto& entry : std::filesystem::directory_iterator("/proc", ignored)) {
    killed = kill_if_child(entry.path()) || killed;
  }
  return killed;
}

// pam_exec starts its command in a new session, beyond the reach of a signal to the process group.
// But orphans become children of this process, so they can be ended a generation at a time.
void end_orphans() {
  pid_t reaped = 0;
  while ((reaped = waitpid(-1, nullptr, WNOHANG)) >= 0) {
    if (reaped == 0 && (!kill_children() || wait(nullptr) < 0)) {
      return;
    }
  }
}

int supervise(pid_t child) {
  watch(child);
  kill(child, SIGKILL);
  int status = 0;
  waitpid(child, &status, 0);
  end_orphans();
  return WIFSIGNALED(status) ? signalled_status + WTERMSIG(status) : WEXITSTATUS(status);
}

int run(int count, char** arguments) {
  if (count < 2 || count > 3 || fcntl(program_socket, F_SETFD, FD_CLOEXEC) != 0) {
    std::fputs("logond-pam is started by logond's pam plugin, and is of no use alone\n", stderr);
    return usage_status;
  }
  const sigset_t signals = watched_signals();
  sigprocmask(SIG_BLOCK, &signals, nullptr);
  prctl(PR_SET_CHILD_SUBREAPER, 1);
  const pid_t parent = getpid();
  const pid_t child = fork();
  if (child < 0) {
    return EXIT_FAILURE;
  }
  return child == 0 ? run_child(parent, arguments[1], arguments[2]) : supervise(child);
}

}  // namespace
}  // namespace logond::pam

int main(int count, char** arguments) {
  return logond::pam::run(count, arguments);
}
