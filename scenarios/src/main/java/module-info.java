/** Scenarios in Java, and the command line. */
@SuppressWarnings("requires-automatic") // Commons Math has no module descriptor.
module opal.scenario {
  requires transitive opal.agent;
  requires commons.math3;
  requires de.siegmar.fastcsv;
  requires info.picocli;
  requires java.compiler;
  requires me.tongfei.progressbar;
  requires org.apache.logging.log4j.core;
  requires org.snakeyaml.engine;
  requires tools.jackson.core;

  exports opal.scenario.script;

  opens opal.scenario.cli to
      info.picocli;

  uses opal.agent.design.Objective;
  uses opal.agent.metric.RunMetric;
  uses opal.agent.model.ObservationModel;
  uses opal.agent.model.PointEstimator;
  uses opal.agent.schedule.SchedulerType;
  uses opal.net.packet.ErrorModelType;
}
