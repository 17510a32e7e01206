#include "plugins/pam/channel.hpp"

#include <poll.h>
#include <sys/socket.h>

#include <algorithm>
#include <cerrno>
#include <climits>
#include <cstdint>

namespace logond::pam {
namespace {

// Room for as many groups as Linux gives one user.
constexpr std::size_t most_fields = 70'000;
constexpr std::size_t most_bytes = 4 * 1024 * 1024;

bool may_retry() {
  return errno == EINTR || errno == EAGAIN;
}

}  // namespace

bool Channel::send(const std::vector<std::string_view>& fields, Deadline deadline) const {
  const auto write_field = [&](std::string_view field) {
    return write_size(field.size(), deadline) && write(field, deadline);
  };
  return write_size(fields.size(), deadline) && std::ranges::all_of(fields, write_field);
}

std::optional<Message> Channel::receive(Deadline deadline) const {
  const auto count = read_size(most_fields, deadline);
  if (!count) {
    return std::nullopt;
  }
  Message message(*count);
  std::size_t room = most_bytes;
  for (std::string& field : message) {
    const auto size = read_size(room, deadline);
    if (!size) {
      return std::nullopt;
    }
    room -= *size;
    field.resize(*size);
    if (!read(field.data(), *size, deadline)) {
      return std::nullopt;
    }
  }
  return message;
}

bool Channel::hang_up(Deadline deadline) const {
  shutdown(socket_.get(), SHUT_WR);
  return wait_for(POLLHUP, deadline);
}

bool Channel::wait_for(short events, Deadline deadline) const {
  pollfd watched{.fd = socket_.get(), .events = events};
  while (true) {
    const auto left = std::chrono::ceil<std::chrono::milliseconds>(deadline - Clock::now()).count();
    if (left <= 0) {
      return false;
    }
    const int ready = poll(&watched, 1, static_cast<int>(std::min<std::int64_t>(left, INT_MAX)));
    if (ready > 0 || (ready < 0 && !may_retry())) {
      return ready > 0;
    }
  }
}

bool Channel::write(std::string_view bytes, Deadline deadline) const {
  while (!bytes.empty() && wait_for(POLLOUT, deadline)) {
    const auto sent =
        ::send(socket_.get(), bytes.data(), bytes.size(), MSG_DONTWAIT | MSG_NOSIGNAL);
    if (sent < 0 && !may_retry()) {
      return false;
    }
    bytes.remove_prefix(std::max<ssize_t>(sent, 0));
  }
  return bytes.empty();
}

bool Channel::write_size(std::size_t size, Deadline deadline) const {
  const auto number = static_cast<std::uint32_t>(size);
  return write({reinterpret_cast<const char*>(&number), sizeof number}, deadline);
}

bool Channel::read(char* buffer, std::size_t size, Deadline deadline) const {
  std::size_t filled = 0;
  while (filled < size && wait_for(POLLIN, deadline)) {
    const auto received = recv(socket_.get(), buffer + filled, size - filled, MSG_DONTWAIT);
    if (received == 0 || (received < 0 && !may_retry())) {
      return false;
    }
    filled += std::max<ssize_t>(received, 0);
  }
  return filled == size;
}

std::optional<std::size_t> Channel::read_size(std::size_t most, Deadline deadline) const {
  std::uint32_t number = 0;
  if (!read(reinterpret_cast<char*>(&number), sizeof number, deadline) || number > most) {
    return std::nullopt;
  }
  return number;
}

}  // namespace logond::pam
