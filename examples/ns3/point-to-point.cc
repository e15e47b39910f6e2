// opal's agent finds the loss of point-to-point links.
//
// Usage: point-to-point OPAL serve point-to-point.yaml [OPTION]...
// NS_GLOBAL_VALUE=RngRun=2 gives other losses.
#include "ns3/point-to-point-module.h"
#include "opal-helper.h"

using namespace ns3;

int main(int argc, char** argv) try {
  struct Link {
    std::string source, target;
    double loss;
  };
  const Link links[] = {{"a", "left", 0.01},  {"b", "left", 0.3},  {"left", "right", 0.05},
                        {"c", "right", 0.02}, {"d", "right", 0.5}, {"e", "right", 0.1}};

  for (const char* name : {"a", "b", "c", "d", "e", "left", "right"}) {
    Names::Add(name, CreateObject<Node>());
  }
  InternetStackHelper().InstallAll();
  PointToPointHelper wire;
  wire.SetDeviceAttribute("DataRate", StringValue("1Gbps"));
  wire.SetChannelAttribute("Delay", StringValue("1ms"));
  Ipv4AddressHelper addresses("10.0.0.0", "255.255.255.252");
  for (const Link& link : links) {
    NetDeviceContainer ends = wire.Install(link.source, link.target);
    for (auto end = ends.Begin(); end != ends.End(); end++) {
      auto errors = CreateObject<RateErrorModel>();
      errors->SetUnit(RateErrorModel::ERROR_UNIT_PACKET);
      errors->SetRate(link.loss);
      (*end)->SetAttribute("ReceiveErrorModel", PointerValue(errors));
    }
    addresses.Assign(ends);
    addresses.NewNetwork();
  }
  Ipv4GlobalRoutingHelper::PopulateRoutingTables();

  opal::AgentHelper agent({argv + 1, argv + argc});
  agent.Install();
  Simulator::Run();
  agent.Finish();
  Simulator::Destroy();
} catch (const std::runtime_error& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
