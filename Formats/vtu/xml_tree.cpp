#include "Formats/vtu/xml_tree.h"

#include <expat.h>

#include <memory>

#include "Core/support/parallel.h"
#include "Formats/io/scanner.h"

namespace rbfmesh::formats {
namespace {

constexpr std::size_t kDeepestElement = 64, kChunk = 1U << 22U;

class TreeBuilder {
 public:
  explicit TreeBuilder(const InputFile& file) : file_(file) {
    if (!parser_) throw std::bad_alloc();
    XML_SetUserData(parser_.get(), this);
    XML_SetElementHandler(parser_.get(), call<&TreeBuilder::open>, call<&TreeBuilder::close>);
    XML_SetCharacterDataHandler(parser_.get(), call<&TreeBuilder::add_text>);
    XML_SetStartDoctypeDeclHandler(parser_.get(), call<&TreeBuilder::refuse_type>);
  }

  XmlElement build() {
    std::string_view left = Scanner(file_).file().content();
    for (bool is_last = false; !is_last;) {
      check_cancelled();
      const std::string_view part = left.substr(0, kChunk);
      left.remove_prefix(part.size());
      is_last = left.empty();
      if (XML_Parse(parser_.get(), part.data(), count(part), int{is_last}) == XML_STATUS_OK)
        continue;
      if (error_) std::rethrow_exception(error_);
      if (has_reached_data_) break;
      file_.fail(at(), text("the XML is damaged or cut short: ",
                            XML_ErrorString(XML_GetErrorCode(parser_.get())), '.'));
    }
    return std::move(top_.children.at(0));
  }

 private:
  /// No exception may pass through Expat.
  template <auto kMethod, class... Arguments>
  static void call(void* data, Arguments... arguments) {
    auto& self = *static_cast<TreeBuilder*>(data);
    if (self.error_ || self.has_reached_data_) return;
    try {
      (self.*kMethod)(arguments...);
    } catch (...) {
      self.error_ = std::current_exception();
    }
    if (self.error_ || self.has_reached_data_) XML_StopParser(self.parser_.get(), XML_FALSE);
  }

  std::size_t at() const { return std::max<XML_Index>(XML_GetCurrentByteIndex(parser_.get()), 0); }
  std::size_t after() const { return at() + XML_GetCurrentByteCount(parser_.get()); }

  void open(const char* name, const char** attributes) {
    if (open_.size() > kDeepestElement) file_.fail(at(), "the elements are nested too deeply.");
    XmlElement& element = open_.back()->children.emplace_back();
    element.name = name;
    for (; *attributes != nullptr; attributes += 2)
      element.attributes[attributes[0]] = attributes[1];
    element.begin = at();
    element.tag_end = element.closing = element.end = after();
    open_.push_back(&element);
    has_reached_data_ = element.name == "AppendedData" && open_.size() == 3;
  }

  void close(const char* /*name*/) {
    XmlElement& element = *open_.back();
    if (after() > element.tag_end)
      std::tie(element.closing, element.end) = std::pair(at(), after());
    open_.pop_back();
  }

  void add_text(const char* characters, int size) {
    if (!open_.back()->text.empty() || trim(std::string_view(characters, size)).empty()) return;
    const std::string_view rest = file_.content().substr(at());
    open_.back()->text = rest.substr(0, rest.find('<'));
  }

  void refuse_type(const char* /*name*/, const char* /*system*/, const char* /*id*/, int /*more*/) {
    file_.fail(at(), "a VTK file has no DOCTYPE.");
  }

  const InputFile& file_;
  std::unique_ptr<XML_ParserStruct, decltype(&XML_ParserFree)> parser_{XML_ParserCreate(nullptr),
                                                                       XML_ParserFree};
  XmlElement top_;
  std::vector<XmlElement*> open_{&top_};
  std::exception_ptr error_;
  bool has_reached_data_ = false;
};

}  // namespace

std::string XmlElement::attribute(const std::string& key) const {
  const auto found = attributes.find(key);
  return found == attributes.end() ? "" : found->second;
}

const XmlElement* XmlElement::child(std::string_view called) const {
  for (const XmlElement& each : children) {
    if (each.name == called) return &each;
  }
  return nullptr;
}

XmlElement parse_xml(const InputFile& file) { return TreeBuilder(file).build(); }

std::string escape_xml(std::string_view text) {
  std::string escaped;
  for (const char c : printable(text)) {
    escaped += c == '&'   ? "&amp;"
               : c == '<' ? "&lt;"
               : c == '>' ? "&gt;"
               : c == '"' ? "&quot;"
                          : std::string(1, c);
  }
  return escaped;
}

}  // namespace rbfmesh::formats
