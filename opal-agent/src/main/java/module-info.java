/** Models, estimators, design, schedulers, planning and analysis. */
@SuppressWarnings({"module", "requires-automatic"}) // Commons Math has no module descriptor.
module opal.agent {
  requires transitive opal.trace;
  requires commons.math3;
  requires ejml.core;
  requires ejml.ddense;

  exports opal.agent.analysis;
  exports opal.agent.design;
  exports opal.agent.family;
  exports opal.agent.metric;
  exports opal.agent.fault;
  exports opal.agent.model;
  exports opal.agent.model.delay;
  exports opal.agent.model.flip;
  exports opal.agent.model.latency;
  exports opal.agent.model.loss;
  exports opal.agent.model.werner;
  exports opal.agent.plan;
  exports opal.agent.schedule;
  exports opal.agent.node to
      opal.scenario;

  uses opal.agent.model.ObservationModel;
  uses opal.agent.schedule.SchedulerType;

  provides opal.agent.model.ObservationModel with
      opal.agent.model.loss.LossModel,
      opal.agent.model.flip.BitFlipModel,
      opal.agent.model.delay.DelayModel,
      opal.agent.model.werner.WernerModel,
      opal.agent.model.latency.LatencyModel;
  provides opal.agent.schedule.SchedulerType with
      opal.agent.schedule.Uniform.Type,
      opal.agent.schedule.Iterative.Type,
      opal.agent.schedule.Opal.Type,
      opal.agent.schedule.Greedy.Type,
      opal.agent.schedule.Locate.Type;
}
