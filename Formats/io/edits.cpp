#include "Formats/io/edits.h"

#include <cmath>
#include <limits>

#include "Formats/io/large_arrays.h"
#include "Formats/io/numbers.h"
#include "Formats/io/words.h"

namespace rbfmesh::formats {
namespace {

/// Calls take(part) for each part of the edited content, in order.
template <class Take>
void for_each_part(std::string_view content, std::vector<Edit>& edits, const Take& take) {
  const auto earlier = [](const Edit& a, const Edit& b) { return a.begin < b.begin; };
  if (!std::is_sorted(edits.begin(), edits.end(), earlier))
    std::stable_sort(edits.begin(), edits.end(), earlier);
  std::size_t at = 0;
  for (const Edit& edit : edits) {
    if (edit.begin < at) throw std::logic_error("two edits of a file overlap");
    take(content.substr(at, edit.begin - at));
    take(edit.text);
    at = edit.end;
  }
  take(content.substr(at));
}

/// The text of an edit while it is put together.
struct Draft {
  std::size_t end;
  std::string& text;
};

Draft start_draft(std::size_t offset) {
  thread_local std::string text;
  text.clear();
  return {offset, text};
}

}  // namespace

std::string spliced(std::string_view content, std::vector<Edit> edits) {
  std::size_t size = content.size();
  for (const Edit& edit : edits) size += edit.text.size() - (edit.end - edit.begin);
  std::string result;
  reserve_more(result, size);
  for_each_part(content, edits, [&](std::string_view part) { result += part; });
  return result;
}

void write_edited(const InputFile& file, std::vector<Edit> edits, bool packed,
                  const fs::path& target, Transaction& transaction) {
  if (!packed) {
    transaction.write(target,
                      [&](const auto& take) { for_each_part(file.content(), edits, take); });
  } else if (edits.empty() && !file.packed().empty()) {
    transaction.write(target, file.packed());
  } else {
    transaction.write(target, gzip(spliced(file.content(), std::move(edits))));
  }
}

Vec3 rewrite_words(const NodeEdit& node, int axes) {
  const std::string_view content = node.file.content();
  Draft edit = start_draft(node.offset);
  Vec3 written = node.old;
  for (int axis = 0; axis < axes; ++axis) {
    while (is_space(content[edit.end])) edit.text += content[edit.end++];
    const std::size_t begin = edit.end;
    while (edit.end < content.size() && !is_space(content[edit.end]) && content[edit.end] != ')')
      ++edit.end;
    if (node.changes(axis)) {
      append_real(written[axis] = node.wanted[axis], edit.text);
    } else {
      edit.text += content.substr(begin, edit.end - begin);
    }
  }
  node.replace(node.offset, edit.end, edit.text);
  return written;
}

Vec3 rewrite_commas(const NodeEdit& node, std::size_t width) {
  const std::string_view content = node.file.content();
  Draft edit = start_draft(node.offset);
  Vec3 written = node.old;
  // Copies up to the next character that `stop` holds for, or to the end of the line.
  const auto copy_until = [&](const auto& stop) {
    while (edit.end < content.size() && !is_line_end(content[edit.end]) && !stop(content[edit.end]))
      edit.text += content[edit.end++];
  };
  const int axes = node.changes(2) ? 3 : node.changes(1) ? 2 : 1;
  for (int axis = 0; axis < axes; ++axis) {
    copy_until([](char c) { return c == ','; });
    if (starts_with(content.substr(edit.end), ",")) ++edit.end;
    edit.text += ',';
    copy_until([](char c) { return !is_blank(c); });
    const std::size_t kept = edit.text.size();
    copy_until([](char c) { return c == ',' || is_blank(c); });
    if (!node.changes(axis) && edit.text.size() > kept) continue;
    const FittedReal digits(node.wanted[axis], width);
    edit.text.replace(kept, std::string::npos, digits.text());
    written[axis] = digits.value();
  }
  node.replace(node.offset, edit.end, edit.text);
  return written;
}

Vec3 rewrite_binary(const NodeEdit& node, int bytes, bool swapped, int axes) {
  const Draft edit = start_draft(node.offset + static_cast<std::size_t>(axes) * bytes);
  Vec3 written = node.wanted;
  for (double& x : written.head(axes)) {
    if (bytes == sizeof(double)) {
      append_bytes(x, swapped, edit.text);
    } else {
      x = in_single_precision(x);
      append_bytes(static_cast<float>(x), swapped, edit.text);
    }
  }
  node.replace(node.offset, edit.end, edit.text);
  return written;
}

double in_single_precision(double value) {
  if (std::abs(value) <= std::numeric_limits<float>::max()) return to_single(value);
  throw WriteError(
      text("The file holds its coordinates in single precision, which cannot hold ", value, '.'));
}

}  // namespace rbfmesh::formats
