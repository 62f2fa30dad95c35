#include "io/write/text_file.hpp"

#include "io/write/format.hpp"

namespace spread::gis {

void TextFile::prepare(const std::string& name, bool may_replace) {
  name_ = name;
  if (name.empty() || name == standard_output || !can_be_staged(name)) return;
  if (is_folder(name)) throw std::runtime_error("'" + name + "' is a folder");
  if (!may_replace && size_of(name) > 0) fail_on_existing(name);
  stage_.emplace(name);
}

void TextFile::write(const std::string& text) {
  if (name_ == standard_output) {
    to_print_ = text;
    return;
  }
  try {
    write_file(stage_ ? stage_->path() : name_, text);
  } catch (const std::runtime_error&) {
    fail_on_file("write", name_);  // by the name that the user knows
  }
  if (stage_) stage_->finish();
}

void TextFile::publish() {
  if (stage_) stage_->publish();
  if (!to_print_.empty()) print_bytes(to_print_);
}

}  // namespace spread::gis
