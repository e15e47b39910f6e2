// The hold model: each event schedules one more, so the number pending stays the same.
//
// Usage: hold SCHEDULER PENDING SECONDS
// Prints the events per second, after a warm-up of the same length.
#include <chrono>
#include <iostream>
#include <random>
#include <vector>

#include "ns3/core-module.h"

using namespace ns3;
using Clock = std::chrono::steady_clock;

namespace {

// Delays are drawn beforehand, so that the queue is measured and not the generator.
std::vector<int64_t> delays(1 << 16);
uint64_t fired = 0;
Clock::time_point deadline;

void Hold() {
  Simulator::Schedule(TimeStep(delays[fired++ % delays.size()]), &Hold);
  if (fired % 4096 == 0 && Clock::now() > deadline) {
    Simulator::Stop();
  }
}

}  // namespace

int main(int argc, char** argv) {
  if (argc != 4) {
    std::cerr << "usage: hold SCHEDULER PENDING SECONDS\n";
    return 2;
  }
  Simulator::SetScheduler(ObjectFactory(std::string("ns3::") + argv[1] + "Scheduler"));
  std::mt19937_64 random(1);
  std::exponential_distribution<double> exponential(1e-6);
  for (int64_t& delay : delays) {
    delay = exponential(random);
  }
  for (int event = std::stoi(argv[2]); event > 0; event--) {
    Simulator::Schedule(TimeStep(exponential(random)), &Hold);
  }
  double rate = 0;
  for (int round = 0; round < 2; round++) {
    uint64_t before = fired;
    Clock::time_point start = Clock::now();
    deadline = start + std::chrono::seconds(std::stoi(argv[3]));
    Simulator::Run();
    rate = (fired - before) / std::chrono::duration<double>(Clock::now() - start).count();
  }
  std::cout << rate << '\n';
  Simulator::Destroy();
}
