#include "support/abortable.hpp"

#include <cpl_conv.h>
#include <cpl_string.h>

#include <algorithm>
#include <condition_variable>
#include <mutex>
#include <thread>
#include <vector>

namespace spread::gis {
namespace {

// What the two threads share.
struct Exchange {
  std::mutex mutex;
  std::condition_variable changed;
  std::vector<GDALDatasetH> datasets;
  double fraction = 0;
  bool asking = false;  // the work waits to hear whether it may go on
  bool cancelled = false;
  bool finished = false;

  bool ask(double done) {
    std::unique_lock lock(mutex);
    fraction = done;
    asking = true;
    changed.notify_all();
    changed.wait(lock, [&] { return !asking; });
    return !cancelled;
  }

  void finish() {
    const std::lock_guard lock(mutex);
    finished = true;
    changed.notify_all();
  }

  void answer_until_finished(const Progress& progress) {
    std::unique_lock lock(mutex);
    while (true) {
      changed.wait_for(lock, std::chrono::milliseconds(50), [&] { return asking || finished; });
      if (finished) return;
      if (!asking && fraction >= 1) continue;  // it is publishing, and too late to cancel
      cancelled = cancelled || !progress(fraction);
      if (cancelled && !asking) std::for_each(datasets.begin(), datasets.end(), GDALDatasetAbortSQL);
      asking = false;
      changed.notify_all();
    }
  }
};

thread_local Exchange* current = nullptr;

}  // namespace

void run_abortably(const Progress& progress, const std::function<void(const Progress&)>& work) {
  Exchange exchange;
  std::exception_ptr from_work;
  std::exception_ptr from_progress;
  const CPLStringList options(CPLGetThreadLocalConfigOptions());
  std::thread worker([&] {
    current = &exchange;
    CPLSetThreadLocalConfigOptions(options.List());
    try {
      work([&](double fraction) { return exchange.ask(fraction); });
    } catch (...) {
      from_work = std::current_exception();
    }
    exchange.finish();
  });
  exchange.answer_until_finished([&](double fraction) {
    try {
      return progress(fraction);
    } catch (...) {
      from_progress = std::current_exception();
      return false;
    }
  });
  worker.join();
  if (from_progress) std::rethrow_exception(from_progress);
  if (from_work && exchange.cancelled) throw Cancelled();  // an aborted statement looks like any failure
  if (from_work) std::rethrow_exception(from_work);
}

Abortable::Abortable(GDALDatasetH dataset) {
  if (current == nullptr || !is_postgres(dataset)) return;
  const std::lock_guard lock(current->mutex);
  current->datasets.push_back(dataset);
  dataset_ = dataset;
}

Abortable::~Abortable() {
  if (dataset_ == nullptr) return;
  const std::lock_guard lock(current->mutex);
  current->datasets.erase(std::find(current->datasets.begin(), current->datasets.end(), dataset_));
}

bool is_postgres(GDALDatasetH dataset) {
  GDALDriverH driver = dataset != nullptr ? GDALGetDatasetDriver(dataset) : nullptr;
  return driver != nullptr && EQUAL(GDALGetDriverShortName(driver), "PostgreSQL");
}

}  // namespace spread::gis
