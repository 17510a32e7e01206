// A running logond-pam. It has a process group of its own, default signal handling, only the given
// environment, and no descriptor but its socket and /dev/null. It does not outlive this object.
#pragma once

#include <sys/types.h>

#include <string>
#include <vector>

#include "plugins/pam/channel.hpp"

namespace logond::pam {

struct Command {
  std::vector<std::string> arguments;    // The first is the program's path.
  std::vector<std::string> environment;  // NAME=VALUE
};

// Where logond-pam should be: beside the plugin's own file.
std::string program_path();

class Process {
 public:
  // Throws std::system_error.
  explicit Process(const Command& command);
  Process(const Process&) = delete;
  ~Process();

  const Channel& channel() const { return channel_; }

  // Ends and reaps it, and says how it ended: "was ended by SIGSEGV". Takes at most a second.
  std::string stop();

 private:
  Process(const Command& command, std::pair<Descriptor, Descriptor> sockets);
  std::optional<int> reap() noexcept;

  Channel channel_;
  pid_t id_;  // 0 once it is reaped.
};

}  // namespace logond::pam
