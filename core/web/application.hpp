// All of logond's routes.
#pragma once

#include "core/web/context.hpp"

namespace logond::web {

http::Router make_router(const Context& context);

}  // namespace logond::web
