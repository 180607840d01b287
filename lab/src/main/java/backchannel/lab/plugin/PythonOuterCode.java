package backchannel.lab.plugin;

import backchannel.coding.OuterCode;
import backchannel.coding.OuterCodeProvider;
import backchannel.coding.Settings;
import backchannel.coding.batch.BatchDecoder;
import backchannel.coding.batch.BatchEncoder;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;

/**
 * A subclass of {@code backchannel.OuterCode}, which takes all the frames of a group in one call.
 */
record PythonOuterCode(PythonClass.Instance instance, int infoBits, int length)
    implements OuterCode {
  static final class Provider extends PythonClass implements OuterCodeProvider {
    Provider(Workers workers, Listed listed) {
      super(workers, listed);
    }

    @Override
    public OuterCode create(Settings settings) {
      Instance instance = instance(settings, null);
      return new PythonOuterCode(
          instance,
          instance.facts().path("info_bits").intValue(),
          instance.facts().path("length").intValue());
    }
  }

  @Override
  public List<String> warnings() {
    return instance.warnings();
  }

  @Override
  public BatchEncoder newEncoder() {
    PythonClass.Remote remote = instance.open(Workers.Side.ENCODERS, 0);
    return (infos, codewords) -> {
      synchronized (remote.worker) {
        ByteBuffer request = remote.worker.request(infos.length * infoBits);
        Arrays.stream(infos).forEach(request::put);
        Arrays.stream(codewords)
            .forEach(remote.worker.call(Worker.Request.OUTER_ENCODE, remote.number, 0)::get);
      }
    };
  }

  @Override
  public BatchDecoder newDecoder() {
    PythonClass.Remote remote = instance.open(Workers.Side.OUTER_DECODERS, 0);
    return (softBits, infos, iterations) -> {
      synchronized (remote.worker) {
        ByteBuffer request = remote.worker.request(softBits.length * length * Float.BYTES);
        Arrays.stream(softBits).forEach(frame -> Worker.put(request, frame, 0, length));
        Arrays.stream(infos)
            .forEach(remote.worker.call(Worker.Request.OUTER_DECODE, remote.number, 0)::get);
      }
      Arrays.fill(iterations, -1);
    };
  }
}
