// Responses that are not pages.
#pragma once

#include <string>

#include "core/http/message.hpp"

namespace logond::web {

// With the headers that everything private carries: never cached, never sniffed.
http::Response reply(unsigned status, std::string content_type, std::string body);

// 303, so that the browser follows with a GET.
http::Response redirect(std::string location);

// {"error": CODE, "error_description": TEXT, "request_id": ID}
http::Response json_error(const http::Request& request, unsigned status, std::string_view code,
                          std::string_view description);

}  // namespace logond::web
