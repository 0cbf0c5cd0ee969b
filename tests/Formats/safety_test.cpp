// Writes that are undone, and work that crashes.
#include <gtest/gtest.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <fstream>
#include <map>
#include <set>

#include "Core/support/parallel.h"
#include "Formats/io/input_file.h"
#include "Formats/io/isolated.h"
#include "Formats/io/transaction.h"

namespace rbfmesh::formats {
namespace {

TEST(Transaction, AFailureAmongTheRenamesRestoresEveryFile) {
  const fs::path folder = fs::path(testing::TempDir()) / text("rbfmesh-undo-", getpid());
  {
    Transaction first(folder);
    for (const char* name : {"kept", "removed", "last"}) first.write(folder / name, "old");
    first.commit();
    Transaction second(folder);
    second.write(folder / "kept", "new");
    second.remove(folder / "removed");
    second.write(folder / "deep/added", "new");
    fs::remove(second.write(folder / "last", "new"));
    EXPECT_THROW(second.commit(), WriteError);
  }
  std::set<std::string> names;
  for (const fs::directory_entry& entry : fs::directory_iterator(folder)) {
    names.insert(entry.path().filename());
    EXPECT_EQ(InputFile(entry.path()).content(), "old");
  }
  EXPECT_EQ(names, (std::set<std::string>{"kept", "last", "removed"}));
  fs::remove_all(folder);
}

TEST(Transaction, TheNextWriterFinishesOrRemovesWhatAKilledOneHasLeft) {
  const fs::path folder = fs::path(testing::TempDir()) / text("rbfmesh-killed-", getpid());
  for (const bool was_renaming : {false, true}) {
    fs::create_directory(folder);
    for (const char* name : {"first", "second", "removed"}) std::ofstream(folder / name) << "old";
    const pid_t child = fork();
    if (child == 0) {
      Transaction killed(folder);
      const fs::path first = killed.write(folder / "first", "new");
      killed.write(folder / "second", "new");
      killed.write(folder / "deep/added", "new");
      killed.remove(folder / "removed");
      if (was_renaming) {
        std::ofstream(first.parent_path().parent_path() / "ready").flush();
        fs::rename(first, folder / "first");
      }
      std::raise(SIGKILL);
    }
    waitpid(child, nullptr, 0);
    Transaction(folder).commit();
    std::map<std::string, std::string> found;
    for (const auto& entry : fs::recursive_directory_iterator(folder)) {
      if (entry.is_regular_file())
        found[entry.path().filename()] = InputFile(entry.path()).content();
    }
    const std::string now = was_renaming ? "new" : "old";
    EXPECT_EQ(found,
              (decltype(found){
                  {"first", now}, {"second", now}, {was_renaming ? "added" : "removed", now}}));
    fs::remove_all(folder);
  }
}

TEST(Isolated, AnAnswerComesBackWhole) {
  ArrayNode tree;
  tree.children.resize(2);
  tree.children[1].name = "values";
  for (int k = 0; k < 1'000'000; ++k) tree.children[1].reals.push_back(k / 3.0);
  EXPECT_EQ(run_isolated(0, [&] { return tree; })["values"].reals, tree["values"].reals);
}

TEST(Isolated, ACrashOrAnExitIsAnError) {
  EXPECT_THROW(run_isolated(0,
                            [] {
                              std::raise(SIGSEGV);
                              return ArrayNode();
                            }),
               IsolatedFailure);
  EXPECT_THROW(run_isolated(0, []() -> ArrayNode { std::exit(0); }), IsolatedFailure);
}

TEST(Isolated, WorkThatWaitsForEverCanBeCancelled) {
  struct Impatient : Monitor {
    void progress(const std::string& /*stage*/, double /*fraction*/) override {}
    bool cancelled() override { return ++polls > 3; }
    int polls = 0;
  } monitor;
  EXPECT_THROW(execute({&monitor, {}},
                       [] {
                         run_isolated(0, [] {
                           pause();
                           return ArrayNode();
                         });
                       }),
               Cancelled);
}

}  // namespace
}  // namespace rbfmesh::formats
