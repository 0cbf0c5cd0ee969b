#include "Formats/vtu/data_arrays.h"

#include <cmath>

#include "Formats/io/scanner.h"

namespace rbfmesh::formats {
namespace {

/// Calls visit(a zero of that type). Returns whether there is such a type.
template <class Visit>
bool with_type(std::string_view type, const Visit& visit) {
  const auto is = [&](std::string_view name, auto zero) {
    if (type == name) visit(zero);
    return type == name;
  };
  return is("Float64", 0.0) || is("Float32", 0.0F) || is("Int8", std::int8_t{}) ||
         is("UInt8", std::uint8_t{}) || is("Int16", std::int16_t{}) ||
         is("UInt16", std::uint16_t{}) || is("Int32", std::int32_t{}) ||
         is("UInt32", std::uint32_t{}) || is("Int64", std::int64_t{}) ||
         is("UInt64", std::uint64_t{});
}

std::vector<double> read_text(const InputFile& file, std::string_view text, bool is_single) {
  std::vector<double> values;
  for (text = trim(text); !text.empty(); text = trim(text)) {
    const auto size = std::find_if(text.begin(), text.end(), is_space) - text.begin();
    const double value = real_in(file, text.substr(0, size), "a number");
    values.push_back(is_single && std::abs(value) <= std::numeric_limits<float>::max()
                         ? to_single(value)
                         : value);
    text.remove_prefix(size);
  }
  return values;
}

}  // namespace

std::size_t offset_of(const XmlElement& array) {
  return parse_integer(trim(array.attribute("offset"))).value_or(-1);
}

ArrayReader::ArrayReader(const InputFile& file, const XmlElement& root)
    : file_(file), budget_(expansion_limit(file.content().size())) {
  using Compressor = ByteCoding::Compressor;
  const std::map<std::string, Compressor> compressors{{"", Compressor::None},
                                                      {"vtkZLibDataCompressor", Compressor::Zlib},
                                                      {"vtkLZ4DataCompressor", Compressor::Lz4},
                                                      {"vtkLZMADataCompressor", Compressor::Lzma}};
  const auto found = compressors.find(root.attribute("compressor"));
  if (found == compressors.end())
    file.fail(root.begin,
              text("the compressor ", quote(root.attribute("compressor")), " is not known."));
  coding_ = {found->second, root.attribute("header_type") == "UInt64" ? 8U : 4U,
             root.attribute("byte_order") == (is_big_endian() ? "LittleEndian" : "BigEndian")};
  const XmlElement* data = root.child("AppendedData");
  if (data == nullptr) return;
  const std::string_view rest = trim(file.content().substr(data->tag_end));
  if (!ends_with(rest, "</VTKFile>")) file.fail(file.content().size(), "the file is cut short.");
  if (starts_with(rest, "_")) appended_ = file.offset_of(rest) + 1;
  appends_base64_ = data->attribute("encoding") == "base64";
  find_starts(root);
}

void ArrayReader::find_starts(const XmlElement& element) {
  if (element.attribute("format") == "appended")
    starts_.insert(appended_.value_or(0) + offset_of(element));
  for (const XmlElement& child : element.children) find_starts(child);
}

DataArray ArrayReader::read(const XmlElement& array, std::uint64_t least) {
  const std::string format = array.attribute("format"), type = array.attribute("type");
  const auto fail = [&](const std::string& cause) {
    file_.fail(array.begin,
               text("the array ", quote(array.attribute("Name")), " cannot be read: ", cause, '.'));
  };
  DataArray read;
  if (!with_type(type, [](auto) {})) fail(text(quote(type), " is no type of number"));
  if (format == "ascii") {
    read.values = read_text(file_, array.text, type == "Float32");
  } else if (format == "appended" || !array.text.empty()) {
    std::string_view data = array.text;
    if (format == "appended") {
      const std::uint64_t offset = offset_of(array);
      if (!appended_ || offset > file_.content().size() - *appended_)
        fail("its offset is not within the appended data");
      data = file_.content().substr(read.begin = *appended_ + offset);
    }
    std::string bytes;
    try {
      bytes = coding_.decode(data, format != "appended" || appends_base64_, budget_);
    } catch (const DamagedBytes& error) {
      fail(error.what());
    }
    read.end = file_.offset_of(data);
    if (format == "appended" &&
        std::distance(starts_.lower_bound(read.begin), starts_.lower_bound(read.end)) > 1)
      fail("the offset of another array lies within its data");
    with_type(type, [&](auto zero) {
      read.values.resize(bytes.size() / sizeof(zero));
      for (std::size_t k = 0; k < read.values.size(); ++k)
        read.values[k] = static_cast<double>(
            from_bytes<decltype(zero)>(&bytes[k * sizeof(zero)], coding_.swapped));
    });
  }
  if (read.values.size() < least)
    fail(text("it has ", read.values.size(), " of ", least, " values"));
  return read;
}

std::string to_bytes(const std::vector<double>& values, std::string_view type, bool swapped) {
  std::string bytes;
  with_type(type, [&](auto zero) {
    bytes.reserve(values.size() * sizeof(zero));
    for (const double value : values)
      append_bytes(static_cast<decltype(zero)>(value), swapped, bytes);
  });
  return bytes;
}

std::string array_element(std::string_view name, std::string_view type,
                          const std::vector<double>& values, const ByteCoding& coding,
                          std::string_view more) {
  return text("<DataArray type=\"", type, "\" Name=\"", escape_xml(name), '"', more,
              " format=\"binary\">") +
         coding.encode(to_bytes(values, type, coding.swapped), true) + "</DataArray>";
}

std::string result_element(std::string_view name, const NamedArray& array, std::int64_t size,
                           const std::function<std::int64_t(Index)>& place_of,
                           const ByteCoding& coding) {
  std::vector<double> values(size, array.is_whole ? -1 : std::nan(""));
  for (Index k = 0; k < count(array.values); ++k) {
    if (const std::int64_t place = place_of(k); place >= 0 && place < size)
      values[place] = array.values[k];
  }
  return array_element(name, array.is_whole ? "Int32" : "Float64", values, coding,
                       text(' ', kProducerKey, "=\"", kProducer, '"'));
}

}  // namespace rbfmesh::formats
