package backchannel.lab.plugin;

import static java.nio.charset.StandardCharsets.UTF_8;

import backchannel.coding.BadInputException;
import backchannel.coding.catalog.ForeignFault;
import backchannel.experiment.document.Json;
import backchannel.experiment.failure.Failures;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.EOFException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.ref.Cleaner;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;

/**
 * The calls to one Python process, whose side is python/backchannel/_worker.py. A request is four
 * little-endian int32s (its kind, an object's number, a round, and the bytes that follow), and a
 * reply is two (its status, and the bytes that follow). Arrays are raw, and all else is JSON.
 */
final class Worker {
  /** Each has its number in the protocol, and the plug-in's method that it may call. */
  enum Request {
    LIST(0, "loading"),
    DESCRIBE(1, "__init__"),
    OPEN(2, "__init__"),
    CLOSE(3, "__del__"),
    SEND(4, "send"),
    ANSWER(5, "answer"),
    DECODE(6, "decode"),
    OUTER_ENCODE(7, "encode"),
    OUTER_DECODE(8, "decode"),
    WANTED(9, "wanted"),
    STOP(10, "__del__"),
    PROBE(11, "a batch");

    private final int kind;
    private final String method;

    Request(int kind, String method) {
      this.kind = kind;
      this.method = method;
    }
  }

  /** What the worker says first. Anything before it came from a start-up script. */
  private static final byte[] GREETING = "\0backchannel\n".getBytes(UTF_8);

  private static final int HEADER_BYTES = 16;
  private static final int REPLY_HEADER_BYTES = 8;
  private static final int OK = 0;
  private static final int REFUSED = 2;
  private static final Cleaner CLEANER = Cleaner.create();

  private final PythonProcess python;
  private final Queue<Integer> unreachable = new ConcurrentLinkedQueue<>();
  private ByteBuffer buffer = allocate(1 << 16);
  private volatile boolean dead;
  private boolean greeted;
  private int objects;

  Worker(Path folder) {
    python = new PythonProcess(folder);
  }

  /** Whether a call has found its process gone. */
  boolean isDead() {
    return dead;
  }

  private static ByteBuffer allocate(int bytes) {
    return ByteBuffer.allocate(bytes).order(ByteOrder.LITTLE_ENDIAN);
  }

  /** Makes an object there that lasts as long as {@code owner} does here, and gives its number. */
  synchronized int open(Object owner, JsonNode specification) {
    for (Integer number = unreachable.poll(); number != null; number = unreachable.poll()) {
      request(0);
      call(Request.CLOSE, number, 0);
    }
    int number = objects++;
    ask(Request.OPEN, number, specification);
    CLEANER.register(owner, () -> unreachable.add(number));
    return number;
  }

  synchronized JsonNode ask(Request request, int number, JsonNode question) {
    byte[] text = Json.compact(question).getBytes(UTF_8);
    request(text.length).put(text);
    return json(call(request, number, 0));
  }

  /**
   * Room for a request of so many bytes. Hold this worker's lock from here until its reply is read.
   */
  ByteBuffer request(int bytes) {
    reserve(HEADER_BYTES + bytes);
    return buffer.position(HEADER_BYTES);
  }

  private void reserve(int bytes) {
    buffer = buffer.capacity() < bytes ? allocate(bytes) : buffer.clear();
  }

  /**
   * Sends what was put in the {@link #request}, and gives the reply.
   *
   * @throws BadInputException if the code refuses its keys
   * @throws ForeignFault if it fails in any other way
   */
  ByteBuffer call(Request request, int number, int round) {
    int length = buffer.position();
    buffer
        .putInt(0, request.kind)
        .putInt(4, number)
        .putInt(8, round)
        .putInt(12, length - HEADER_BYTES);
    int status;
    python.beginCall(request == Request.PROBE);
    try {
      awaitGreeting();
      python.input().write(buffer.array(), buffer.arrayOffset(), length);
      python.input().flush();
      read(REPLY_HEADER_BYTES);
      status = buffer.getInt();
      read(buffer.getInt());
    } catch (IOException e) {
      dead = true;
      throw python.death(request.method);
    } finally {
      python.endCall();
    }
    if (status == OK) {
      return buffer;
    }
    JsonNode said = json(buffer);
    String problem = Failures.printable(said.path("problem").asText());
    ForeignFault fault = new ForeignFault(problem, said.path("trace").asText());
    throw status == REFUSED ? new BadInputException(problem + ".", fault) : fault;
  }

  private void awaitGreeting() throws IOException {
    for (int matched = 0; !greeted; greeted = matched == GREETING.length) {
      int next = python.output().read();
      if (next < 0) {
        throw new EOFException();
      }
      matched = next == GREETING[matched] ? matched + 1 : 0;
    }
  }

  private void read(int bytes) throws IOException {
    reserve(bytes);
    if (python.output().readNBytes(buffer.array(), buffer.arrayOffset(), bytes) < bytes) {
      throw new EOFException();
    }
    buffer.limit(bytes);
  }

  private static JsonNode json(ByteBuffer reply) {
    try {
      return Json.MAPPER.readTree(reply.array(), reply.arrayOffset(), reply.limit());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static void put(ByteBuffer request, float[] values, int from, int count) {
    request.asFloatBuffer().put(values, from, count);
    request.position(request.position() + count * Float.BYTES);
  }
}
