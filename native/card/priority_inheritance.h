#pragma once

#include <pthread.h>

#include <mutex>

namespace pci9111 {

// Declared after a mutex that the card's thread shares, it lends that thread's real-time priority
// to whoever holds the mutex. On a busy PC the holder could otherwise wait for its turn, and the
// card's thread with it, for longer than the FIFO lasts.
struct PriorityInheritance {
  explicit PriorityInheritance(std::mutex& mutex) {
    pthread_mutexattr_t attributes;
    pthread_mutexattr_init(&attributes);
    pthread_mutexattr_setprotocol(&attributes, PTHREAD_PRIO_INHERIT);
    // A kernel without the feature refuses, which leaves an ordinary mutex.
    pthread_mutex_init(mutex.native_handle(), &attributes);
    pthread_mutexattr_destroy(&attributes);
  }
};

}  // namespace pci9111
