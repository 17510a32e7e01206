#include "core/host/catalog.hpp"

#include <filesystem>
#include <set>

#include <fmt/core.h>

#include "core/base/files.hpp"
#include "core/config/suggestion.hpp"
#include "support/strings.hpp"

namespace logond::host {

namespace fs = std::filesystem;

Catalog::Catalog(std::vector<std::string> configured_folders)
    : folders_(std::move(configured_folders)) {
  const fs::path program = fs::read_symlink("/proc/self/exe");
  folders_.push_back(program.parent_path().parent_path() / "lib" / "logond");
}

std::vector<std::string> Catalog::names() const {
  std::set<std::string> names;
  for (const std::string& folder : folders_) {
    std::error_code unreadable;
    for (const auto& entry : fs::directory_iterator(folder, unreadable)) {
      if (entry.path().extension() == ".so") {
        names.insert(entry.path().stem());
      }
    }
  }
  return {names.begin(), names.end()};
}

Result<Plugin> Catalog::load(const std::string& name) const {
  if (name.find('/') == std::string::npos) {
    for (const std::string& folder : folders_) {
      const std::string file = fmt::format("{}/{}.so", folder, name);
      if (file_exists(file)) {
        return load_plugin(file);
      }
    }
  }
  const auto similar = config::closest(name, names());
  return Error{"plugin_missing",
               fmt::format("there is no file {}.so in {}; {}", name, join(folders_, " or "),
                           similar ? fmt::format("did you mean \"{}\"?", *similar)
                                   : "add its folder to plugin_dirs")};
}

}  // namespace logond::host
