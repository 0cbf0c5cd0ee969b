#include "Formats/lsdyna/keyword.h"

namespace rbfmesh::formats {
namespace {

constexpr std::size_t kLongField = 20;

std::size_t width_of(std::size_t standard, FieldWidths widths) {
  if (widths == FieldWidths::Long) return kLongField;
  return widths == FieldWidths::I10 && standard == 8 ? 10 : standard;
}

bool is_keyword(std::string_view line) { return starts_with(trim(line), "*"); }

}  // namespace

Keyword::Keyword(Scanner& in, FieldWidths usual) : in_(&in), widths_(usual) {
  std::string_view found;
  while (!in.at_end() && !is_keyword(found)) {
    offset_ = in.position();
    found = in.line();
  }
  if (!is_keyword(found)) return;
  line_ = upper(trim(found.substr(0, found.find('$'))));
  name_ = line_.substr(1, line_.find_first_of(" \t+-%,") - 1);
  if (name_.empty()) in.file().fail(offset_, "a keyword must follow the star.");
  if (ends_with(line_, "+")) widths_ = FieldWidths::Long;
  if (ends_with(line_, "-")) widths_ = FieldWidths::Standard;
  if (ends_with(line_, "%")) widths_ = FieldWidths::I10;
}

bool Keyword::next(bool blanks_count) {
  while (!in_->at_end()) {
    const std::size_t at = in_->position();
    card_ = in_->line();
    if (is_keyword(card_)) {
      in_->seek(at);
      break;
    }
    const std::string_view content = trim(card_);
    if (content.empty() ? blanks_count : content[0] != '$') return true;
  }
  card_ = in_->rest().substr(0, 0);
  return false;
}

void Keyword::split_card(std::initializer_list<std::size_t> standard) {
  if (contains(card_, ",")) return split(card_, ',', fields_);
  fields_.clear();
  const bool tabbed = contains(card_, "\t");
  const std::size_t* width = standard.begin();
  for (std::string_view left = card_; !left.empty();) {
    if (tabbed) left = trim(left);
    const std::string_view field =
        left.substr(0, tabbed ? left.find_first_of(" \t") : width_of(*width, widths_));
    fields_.push_back(trim(field));
    left.remove_prefix(field.size());
    if (width + 1 != standard.end()) ++width;
  }
}

std::string_view Keyword::field(int k) const {
  return k < count(fields_) ? fields_[k] : card_.substr(card_.size());
}

std::int64_t Keyword::integer(int k, const char* what) const {
  return integer_in(in_->file(), field(k), what, 0);
}

double Keyword::real(int k, const char* what) const {
  return real_in(in_->file(), field(k), what, 0);
}

Vec3 rewrite_node_card(const NodeEdit& node) {
  Scanner in(node.file);
  in.seek(node.offset);
  const std::string_view card = in.line();
  const auto widths = static_cast<FieldWidths>(node.style);
  const std::size_t width = width_of(16, widths);
  if (contains(card, ",")) {
    return rewrite_commas(
        {node.file, node.offset + card.find(','), 0, node.old, node.wanted, node.log}, width);
  }
  const bool tabbed = contains(card, "\t");
  thread_local std::string changed;
  changed = card;
  Vec3 written = node.old;
  std::size_t end =
      tabbed ? changed.find_first_of(" \t", changed.find_first_not_of(" \t")) : width_of(8, widths);
  for (int axis = 0; axis < 3; ++axis) {
    std::size_t begin = end;
    end += width;
    if (tabbed) {
      if (changed.find_first_not_of(" \t", begin) == std::string::npos) changed += "\t0";
      begin = changed.find_first_not_of(" \t", std::min(begin, changed.size() - 2));
      end = std::min(changed.find_first_of(" \t", begin), changed.size());
    }
    if (!node.changes(axis)) continue;
    const FittedReal digits(node.wanted[axis], width);
    written[axis] = digits.value();
    const std::size_t padding = tabbed ? 0 : width - digits.text().size();
    if (changed.size() < begin) changed.resize(begin, ' ');
    changed.replace(begin, end - begin, digits.text()).insert(begin, padding, ' ');
    end = begin + padding + digits.text().size();
  }
  node.replace(node.offset, node.offset + card.size(), changed);
  return written;
}

}  // namespace rbfmesh::formats
