/** Networks, routes and packets. Packages exported only to opal's own modules are not supported. */
@SuppressWarnings("module") // The modules that it exports to are built after it.
module opal.net {
  requires transitive opal.sim;
  requires transitive org.jgrapht.core;
  requires de.siegmar.fastcsv;
  requires java.xml;
  requires tools.jackson.core;

  exports opal.net.app;
  exports opal.net.input;
  exports opal.net.io;
  exports opal.net.packet;
  exports opal.net.payload;
  exports opal.net.queue;
  exports opal.net.route;
  exports opal.net.span;
  exports opal.net.topology;
  exports opal.net.internal to
      opal.trace,
      opal.agent;
  exports opal.net.quantum to
      opal.agent;
  exports opal.net.traffic to
      opal.agent,
      opal.scenario;
  exports opal.net.host to
      opal.agent,
      opal.scenario;
  exports opal.net.tcp to
      opal.scenario;
  exports opal.net.failover to
      opal.scenario;
  exports opal.text to
      opal.trace,
      opal.agent,
      opal.scenario;
  exports opal.text.decode to
      opal.trace,
      opal.scenario;

  uses opal.net.packet.ErrorModelType;
}
