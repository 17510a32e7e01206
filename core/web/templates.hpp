// The files in templates/ and static/, which are compiled into the program.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace logond::web {

// An empty text counts as absent, so that {{#name}} can test for it.
using Texts = std::map<std::string, std::string>;

struct PageData {
  Texts texts;
  std::map<std::string, std::vector<Texts>> lists;
};

// templates/NAME.html within templates/layout.html. Every text is escaped as HTML.
std::string render_page(const std::string& name, const PageData& data);

// By its path from this folder, such as "static/style.css".
std::optional<std::string_view> find_asset(std::string_view path);

}  // namespace logond::web
