// A file that is written bit by bit, and takes the place of an earlier one only when it is whole.
#pragma once

#include <cstdio>
#include <filesystem>
#include <optional>
#include <string>
#include <string_view>

#include "support/diagnostic.h"
#include "support/files.h"

namespace stator::trace {

class OutputFile {
 public:
  // "-" is standard output. That, a pipe or a device is written to directly.
  explicit OutputFile(const std::string& path);
  ~OutputFile();  // without commit(), leaves nothing behind
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;

  void write(std::string_view text);
  void commit();

 private:
  std::filesystem::path draft() const { return staging_->path() / "draft"; }
  [[noreturn]] void fail(Status status) const;

  std::string path_;
  std::filesystem::path target_;
  std::optional<ScratchFolder> staging_;  // none if the file is written directly
  std::FILE* file_ = nullptr;
};

}  // namespace stator::trace
