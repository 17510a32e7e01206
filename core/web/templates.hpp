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
  // As the list "fields", of "name" and "value".
  void add_hidden_fields(const std::vector<std::pair<std::string, std::string>>& fields) {
    for (const auto& [name, value] : fields) {
      lists["fields"].push_back({{"name", name}, {"value", value}});
    }
  }

  Texts texts;
  std::map<std::string, std::vector<Texts>> lists;
};

// templates/NAME.html within templates/layout.html. Every text is escaped as HTML.
std::string render_page(const std::string& name, const PageData& data);

// By its path from this folder, such as "static/style.css".
std::optional<std::string_view> find_asset(std::string_view path);

}  // namespace logond::web
