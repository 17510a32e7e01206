#include "core/web/templates.hpp"

#include <mutex>
#include <stdexcept>

#include <kainjow/mustache.hpp>

#include "assets.hpp"
#include "support/unicode.hpp"

namespace logond::web {
namespace {

namespace mustache = kainjow::mustache;

std::string template_text(const std::string& name) {
  const auto text = find_asset("templates/" + name + ".html");
  if (!text) {
    throw std::logic_error("there is no template " + name);
  }
  return std::string(*text);
}

// The page is put into the layout as text, since Mustache would parse a partial at each use.
mustache::mustache compile(const std::string& name) {
  constexpr std::string_view slot = "{{> page}}";
  std::string text = template_text("layout");
  text.replace(text.find(slot), slot.size(), template_text(name));
  mustache::mustache compiled(text);
  if (!compiled.is_valid()) {
    throw std::logic_error("template " + name + ": " + compiled.error_message());
  }
  return compiled;
}

mustache::data to_data(const Texts& texts) {
  mustache::data data;
  for (const auto& [name, text] : texts) {
    if (!text.empty()) {
      data.set(name, repair_utf8(text));
    }
  }
  return data;
}

}  // namespace

std::string render_page(const std::string& name, const PageData& page) {
  mustache::data data = to_data(page.texts);
  for (const auto& [list_name, items] : page.lists) {
    mustache::data list(mustache::data::type::list);
    for (const Texts& item : items) {
      list.push_back(to_data(item));
    }
    data.set(list_name, list);
  }

  // Mustache's render is not const, so one template cannot be used by two threads.
  static std::mutex mutex;
  static std::map<std::string, mustache::mustache> compiled;
  const std::lock_guard lock(mutex);
  auto found = compiled.find(name);
  if (found == compiled.end()) {
    found = compiled.emplace(name, compile(name)).first;
  }
  return found->second.render(data);
}

std::optional<std::string_view> find_asset(std::string_view path) {
  for (const auto& asset : embedded::assets) {
    if (asset.path == path) {
      return asset.text;
    }
  }
  return std::nullopt;
}

}  // namespace logond::web
