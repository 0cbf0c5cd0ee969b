#include "Filters/Files/SolverReaders.h"

#include <vtkCGNSFileSeriesReader.h>
#include <vtkFileSeriesReader.h>
#include <vtkIOSSReader.h>
#include <vtkOpenFOAMReader.h>

#include <algorithm>
#include <array>
#include <string_view>

#include "Filters/vtkRBFMeshReader.h"

namespace rbfmesh::filters {
namespace {

struct SolverReader {
  const char* ProxyName;
  const char* ClassName;
  const char* (*FileName)(vtkAlgorithm*);  ///< Null for a format that cannot be written again.
  bool HasFiniteVolumes;
};

template <class Reader>
const char* OnlyFile(vtkAlgorithm* reader) {
  return Reader::SafeDownCast(reader)->GetFileName();
}

template <class Reader>
const char* FirstFile(vtkAlgorithm* algorithm) {
  Reader* reader = Reader::SafeDownCast(algorithm);
  return reader->GetNumberOfFileNames() > 0 ? reader->GetFileName(0) : nullptr;
}

const char* CurrentCGNSFile(vtkAlgorithm* reader) {
  return vtkCGNSFileSeriesReader::SafeDownCast(reader)->GetCurrentFileName();
}

constexpr std::array<SolverReader, 6> SolverReaders{
    {{"", "vtkRBFMeshReader", OnlyFile<vtkRBFMeshReader>, false},
     {"OpenFOAMReader", "vtkOpenFOAMReader", OnlyFile<vtkOpenFOAMReader>, true},
     {"CGNSSeriesReader", "vtkCGNSFileSeriesReader", CurrentCGNSFile, false},
     {"IOSSReader", "vtkIOSSReader", FirstFile<vtkIOSSReader>, false},
     {"ExodusIIReader", "vtkExodusFileSeriesReader", FirstFile<vtkFileSeriesReader>, false},
     {"FLUENTReader", "vtkFLUENTReader", nullptr, true}}};

}  // namespace

bool ReadsSolverFiles(const char* proxyName, const char* className) {
  return std::any_of(SolverReaders.begin(), SolverReaders.end(), [&](const SolverReader& known) {
    return known.FileName && (std::string_view(known.ProxyName) == proxyName ||
                              (className && std::string_view(known.ClassName) == className));
  });
}

const char* SolverFileOf(vtkAlgorithm* reader) {
  for (const SolverReader& known : SolverReaders) {
    if (known.FileName && reader->IsA(known.ClassName)) return known.FileName(reader);
  }
  return nullptr;
}

bool ReadsFiniteVolumes(vtkAlgorithm* reader) {
  if (auto* series = vtkFileSeriesReader::SafeDownCast(reader); series && series->GetReader())
    reader = series->GetReader();
  return std::any_of(SolverReaders.begin(), SolverReaders.end(), [&](const SolverReader& known) {
    return known.HasFiniteVolumes && reader->IsA(known.ClassName);
  });
}

}  // namespace rbfmesh::filters
