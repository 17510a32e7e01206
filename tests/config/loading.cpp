#include "tests/config/loading.hpp"

#include "support/strings.hpp"

namespace logond::config {

SchemaLookup Loading::lookup() {
  return [this](const std::string& plugin, const auto&, const auto&) -> Result<std::string> {
    if (!schemas.contains(plugin)) {
      return Error{"plugin_missing", "there is no " + plugin + ".so"};
    }
    return schemas.at(plugin);
  };
}

Settings Loading::load(const std::string& yaml) {
  auto settings = load_settings(folder.write("logond.yaml", yaml), lookup(), check_provider);
  if (!settings) {
    throw std::runtime_error(to_string(settings.error().front()));
  }
  return *settings;
}

std::vector<std::string> Loading::problems(const std::string& yaml) {
  const std::string file = folder.write("logond.yaml", yaml);
  const auto settings = load_settings(file, lookup(), check_provider);
  std::vector<std::string> lines;
  for (const Problem& found : settings ? Problems{} : settings.error()) {
    EXPECT_EQ(found.place.file, file);
    lines.push_back(to_string(found).substr(file.size() + 1));
  }
  return lines;
}

std::string Loading::problem(const std::string& yaml) {
  const auto lines = problems(yaml);
  if (lines.size() != 1) {
    throw std::runtime_error("not one problem in:\n" + yaml + "\nbut:\n" + join(lines, "\n"));
  }
  return lines.front();
}

ScopedVariable::ScopedVariable(std::string name, const std::optional<std::string>& value)
    : name_(std::move(name)) {
  if (const char* before = std::getenv(name_.c_str())) {
    before_ = before;
  }
  set(value);
}

ScopedVariable::~ScopedVariable() {
  set(before_);
}

void ScopedVariable::set(const std::optional<std::string>& value) const {
  if (value) {
    setenv(name_.c_str(), value->c_str(), 1);
  } else {
    unsetenv(name_.c_str());
  }
}

std::string to_utf16(std::u16string_view text, bool big_endian) {
  std::string bytes;
  for (const char16_t unit : u"\ufeff" + std::u16string(text)) {
    bytes += static_cast<char>(big_endian ? unit >> 8 : unit);
    bytes += static_cast<char>(big_endian ? unit : unit >> 8);
  }
  return bytes;
}

}  // namespace logond::config
