#include "core/base/version.hpp"

namespace logond {

const char* const version = LOGOND_VERSION;

}  // namespace logond
