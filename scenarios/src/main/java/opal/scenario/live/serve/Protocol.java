package opal.scenario.live.serve;

import java.io.InputStream;
import java.io.PrintWriter;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;
import opal.net.route.Route;
import opal.scenario.live.LiveSetup;
import opal.scenario.live.StopSignal;
import opal.text.JsonObject;

/** The protocol of {@code opal serve}: one line of JSON in reply to each line that comes in. */
public final class Protocol {
  private static final int VERSION = 1;

  private final InputStream in;
  private final PrintWriter out;
  private final StopSignal stop;

  /** Whether a request has had no reply yet. A plug-in that hangs is given up by another thread. */
  private final AtomicBoolean waiting = new AtomicBoolean();

  /** A protocol on these streams. A reply that cannot be written is no error. */
  public Protocol(InputStream in, PrintWriter out, StopSignal stop) {
    this.in = in;
    this.out = out;
    this.stop = stop;
  }

  /** Answers requests up to {@code finish}, which waits for {@link #finished}, or to their end. */
  public void serve(ServedSource source) {
    try (var requests = new Requests(in)) {
      while (true) {
        Request request = requests.take(stop);
        waiting.set(!(request instanceof Request.End));
        switch (request) {
          case Request.Hello _ -> reply(hello(source.setup()));
          case Request.Next next -> attempt(() -> send(source, next));
          case Request.Outcomes outcomes ->
              attempt(() -> {
                source.accept(outcomes.all());
                return "{}";
              });
          case Request.Invalid invalid -> failed(invalid.cause());
          case Request.Finish _, Request.End _ -> {
            return;
          }
        }
      }
    }
  }

  private void attempt(Supplier<String> answer) {
    try {
      reply(answer.get());
    } catch (BadRequest e) {
      failed(String.valueOf(e.getMessage()));
    }
  }

  private static String hello(LiveSetup setup) {
    List<JsonObject> probes =
        setup.probes().all().stream()
            .map(probe ->
                new JsonObject()
                    .put("name", probe.name())
                    .put("routes", probe.routes().stream().map(Route::nodes).toList()))
            .toList();
    JsonObject hello =
        new JsonObject()
            .put("protocol", VERSION)
            .put("probes", probes)
            .put("interval_ns", setup.agent().interval())
            .put("bytes", setup.agent().bytes());
    setup.agent().timeout().ifPresent(timeout -> hello.put("timeout_ns", timeout));
    return hello.line();
  }

  private static String send(ServedSource source, Request.Next next) {
    long first = source.issued();
    int[] probes = source.next(next.now(), next.count());
    var reply = new StringBuilder("{\"send\":[");
    for (int i = 0; i < probes.length; i++) {
      reply.append(i == 0 ? "{\"seq\":" : ",{\"seq\":").append(first + i);
      reply.append(",\"probe\":").append(probes[i]).append('}');
    }
    return reply.append("]}").toString();
  }

  /** Answers {@code finish}, if that is what ended the run. */
  public void finished() {
    reply("{}");
  }

  /** Answers with an error, if a request is waiting. */
  public void failed(String cause) {
    reply(new JsonObject().put("error", cause).line());
  }

  private void reply(String line) {
    if (waiting.getAndSet(false)) {
      out.write(line + "\n");
      out.flush();
    }
  }
}
