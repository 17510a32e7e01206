// One end of the socket between the plugin and logond-pam. A message is a list of texts; what they
// mean is in protocol.hpp. Sending makes no copy, so it leaves no password behind in memory.
#pragma once

#include <chrono>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "plugins/pam/descriptor.hpp"

namespace logond::pam {

using Clock = std::chrono::steady_clock;
using Deadline = Clock::time_point;
using Message = std::vector<std::string>;

class Channel {
 public:
  explicit Channel(Descriptor socket) : socket_(std::move(socket)) {}

  // False if the other end has gone or the deadline has passed.
  bool send(const std::vector<std::string_view>& fields, Deadline deadline = Deadline::max()) const;

  // Nothing if the other end has gone, the deadline has passed or the message is too long.
  std::optional<Message> receive(Deadline deadline = Deadline::max()) const;

  // Shuts this end, and tells whether the other was closed by the deadline.
  bool hang_up(Deadline deadline) const;

 private:
  bool wait_for(short events, Deadline deadline) const;
  bool write(std::string_view bytes, Deadline deadline) const;
  bool write_size(std::size_t size, Deadline deadline) const;
  bool read(char* buffer, std::size_t size, Deadline deadline) const;
  std::optional<std::size_t> read_size(std::size_t most, Deadline deadline) const;

  Descriptor socket_;
};

}  // namespace logond::pam
