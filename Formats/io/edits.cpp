#include "Formats/io/edits.h"

#include <cmath>
#include <limits>

#include "Core/support/memory.h"
#include "Formats/io/numbers.h"
#include "Formats/io/words.h"

namespace rbfmesh::formats {

std::string spliced(std::string_view content, std::vector<Edit> edits) {
  const auto earlier = [](const Edit& a, const Edit& b) { return a.begin < b.begin; };
  if (!std::is_sorted(edits.begin(), edits.end(), earlier))
    std::stable_sort(edits.begin(), edits.end(), earlier);
  std::size_t size = content.size();
  for (const Edit& edit : edits) size += edit.text.size() - (edit.end - edit.begin);
  std::string result;
  result.reserve(size);
  prefer_huge_pages(result.data(), size);
  std::size_t at = 0;
  for (const Edit& edit : edits) {
    if (edit.begin < at) throw std::logic_error("two edits of a file overlap");
    result.append(content.substr(at, edit.begin - at)).append(edit.text);
    at = edit.end;
  }
  result.append(content.substr(at));
  return result;
}

void write_edited(const InputFile& file, std::vector<Edit> edits, bool packed,
                  const fs::path& target, Transaction& transaction) {
  if (edits.empty() && packed && !file.packed().empty()) {
    transaction.write(target, file.packed());
    return;
  }
  const std::string content = spliced(file.content(), std::move(edits));
  transaction.write(target, packed ? std::string_view(gzip(content)) : content);
}

Vec3 rewrite_words(const NodeEdit& node, int axes) {
  const std::string_view content = node.file.content();
  Edit edit{node.offset, node.offset, {}};
  edit.text.reserve(76);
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
  node.edits.push_back(std::move(edit));
  return written;
}

Vec3 rewrite_commas(const NodeEdit& node, std::size_t width) {
  const std::string_view content = node.file.content();
  Edit edit{node.offset, node.offset, {}};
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
    const std::string digits = fit_real(node.wanted[axis], width);
    edit.text.replace(kept, std::string::npos, digits);
    written[axis] = parse_real(digits).value();
  }
  node.edits.push_back(std::move(edit));
  return written;
}

Vec3 rewrite_binary(const NodeEdit& node, int bytes, bool swapped) {
  Edit edit{node.offset, node.offset + 3 * bytes, {}};
  Vec3 written = node.wanted;
  for (double& x : written) {
    if (bytes == sizeof(double)) {
      append_bytes(x, swapped, edit.text);
    } else {
      x = in_single_precision(x);
      append_bytes(static_cast<float>(x), swapped, edit.text);
    }
  }
  node.edits.push_back(std::move(edit));
  return written;
}

double in_single_precision(double value) {
  if (std::abs(value) <= std::numeric_limits<float>::max()) return to_single(value);
  throw WriteError(
      text("The file holds its coordinates in single precision, which cannot hold ", value, '.'));
}

}  // namespace rbfmesh::formats
