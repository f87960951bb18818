#include "acquisition/card_thread.h"

#include <algorithm>
#include <utility>

namespace pci9111 {
namespace {

constexpr std::chrono::seconds kSafeTimeout{2};

}  // namespace

CardThread::CardThread(CardOpener open, const CardOptions& card, const ThreadOptions& thread,
                       std::function<void()> onReady)
    : ring_(thread.ringSamples, std::move(onReady)),
      thread_([this, open = std::move(open), card, thread] { run(open, card, thread); }) {}

CardThread::~CardThread() {
  {
    const std::lock_guard lock(mutex_);
    quitting_ = true;
    wakeLocked();
  }
  thread_.join();
  platform::unlockMemory(ring_.memory());
}

void CardThread::post(std::uint64_t id, Command command, bool urgent) {
  const std::lock_guard lock(mutex_);
  jobs_.push_back({id, std::move(command), urgent});
  if (closed_) refuseWaitingJobs();
  wakeLocked();
}

void CardThread::postFirst(std::uint64_t id, Command command) {
  const std::lock_guard lock(mutex_);
  const auto place = std::ranges::find(jobs_, false, &Job::first);
  jobs_.insert(place, {.id = id, .command = std::move(command), .urgent = true, .first = true});
  if (closed_) refuseWaitingJobs();
  wakeLocked();
}

void CardThread::amendHolds(const Holds& holds) {
  const std::lock_guard lock(mutex_);
  amendedHolds_ = holds;
}

CardOptions CardThread::amended(CardOptions options) {
  const std::lock_guard lock(mutex_);
  options.holds = amendedHolds_.value_or(options.holds);
  return options;
}

void CardThread::close(std::uint64_t id) { post(id, nullptr); }

bool CardThread::makeSafe() {
  std::unique_lock lock(mutex_);
  safeWanted_ = true;
  wakeLocked();
  changed_.waitFor(lock, kSafeTimeout, [this] { return safeResult_ || closed_; });
  return safeResult_.value_or(false);
}

void CardThread::run(const CardOpener& open, const CardOptions& card, const ThreadOptions& thread) {
  std::optional<Controller> controller;
  std::optional<CommandDone> last;
  try {
    // Opening may block, so the holds are fetched after it.
    std::unique_ptr<Card> opened = open();
    controller.emplace(std::move(opened), ring_, amended(card));
  } catch (const CardError& error) {
    last = {kOpenId, error};
  } catch (const std::exception& error) {
    last = {kOpenId, CardError(ErrorCode::DeviceFailure, error.what())};
  }
  if (controller) {
    capabilities_ = controller->capabilities();
    if (!capabilities_.limitation.empty()) warnings_.push_back(capabilities_.limitation);
    tune(thread);
    ring_.push(CommandDone{kOpenId, std::nullopt});
    if (const auto id = serve(*controller)) last = {*id, std::nullopt};
    // Release the card before reporting the close: the server may open it again at once.
    controller.reset();
  }
  const std::lock_guard lock(mutex_);
  closed_ = true;
  refuseWaitingJobs();
  if (last) ring_.push(std::move(*last));
  changed_.notifyAll();
}

std::optional<std::uint64_t> CardThread::serve(Controller& controller) {
  Timebase& timebase = controller.card().timebase();
  std::unique_lock lock(mutex_);
  timebase_ = &timebase;
  const auto safeDue = [this] { return safeWanted_ && !safeResult_; };
  const auto hasWork = [&] { return quitting_ || safeDue() || !jobs_.empty(); };
  const auto unlocked = [&lock](const auto& work) {
    lock.unlock();
    auto result = work();
    lock.lock();
    return result;
  };
  const auto shutDown = [&] {
    if (!safeResult_) safeResult_ = unlocked([&] { return controller.shutDown(); });
    changed_.notifyAll();
  };

  std::optional<std::uint64_t> closeId;
  while (!quitting_) {
    if (safeDue()) {
      shutDown();
    } else if (!jobs_.empty()) {
      const Job job = std::move(jobs_.front());
      jobs_.pop_front();
      if (!job.command) {
        closeId = job.id;
        break;
      }
      const auto attempt = [&] {
        return controller.attempt(job.command, [&] { runUrgentJobs(controller); });
      };
      ring_.push(CommandDone{job.id, unlocked(attempt)});
    }
    const Instant next = unlocked([&] { return controller.service(); });
    if (controller.failed()) {
      changed_.wait(lock, hasWork);
    } else if (!hasWork()) {
      unlocked([&] { return timebase.waitUntil(next); });
    }
  }
  shutDown();
  timebase_ = nullptr;
  return closeId;
}

void CardThread::runUrgentJobs(Controller& controller) {
  std::unique_lock lock(mutex_);
  // Only the jobs already waiting, so that a stream of new ones cannot delay the long command.
  for (std::size_t left = jobs_.size(); left > 0 && jobs_.front().urgent && !safeWanted_; --left) {
    const Job job = std::move(jobs_.front());
    jobs_.pop_front();
    lock.unlock();
    CommandDone done{job.id, std::nullopt};
    try {
      job.command(controller);
    } catch (const CardError& error) {
      done.error = error;
    } catch (const std::exception& error) {
      done.error.emplace(ErrorCode::DeviceFailure, error.what());
    }
    ring_.push(done);
    // The long command ends with the same error, which fails the card.
    if (done.error && done.error->code() == ErrorCode::DeviceFailure) throw CardError(*done.error);
    lock.lock();
  }
}

void CardThread::tune(const ThreadOptions& options) {
  const auto note = [this](std::optional<std::string> warning) {
    if (warning) warnings_.push_back(std::move(*warning));
  };
  platform::nameThread("pci9111-card");
  if (options.lockMemory) note(platform::lockInMemory(ring_.memory()));
  if (options.realTimePriority == 0) return;
  note(platform::takeRealTimePriority(options.realTimePriority));
  platform::keepAwake();
}

void CardThread::refuseWaitingJobs() {
  for (const Job& job : std::exchange(jobs_, {})) {
    CommandDone done{job.id, std::nullopt};
    if (job.command) done.error.emplace(ErrorCode::InvalidState, "The card is closed.");
    ring_.push(std::move(done));
  }
}

void CardThread::wakeLocked() {
  if (timebase_ != nullptr) timebase_->wake();
  changed_.notifyAll();
}

}  // namespace pci9111
