#pragma once

namespace logond {

// This release, such as "1.2.3".
extern const char* const version;

}  // namespace logond
