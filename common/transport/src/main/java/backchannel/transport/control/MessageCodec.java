package backchannel.transport.control;

import backchannel.experiment.document.Json;
import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.Nulls;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.jsontype.NamedType;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Locale;

/** Messages as JSON. */
public final class MessageCodec {
  private static final ObjectMapper MAPPER =
      Json.MAPPER.copy().setDefaultSetterInfo(JsonSetter.Value.construct(Nulls.FAIL, Nulls.FAIL));

  static {
    for (Class<?> type : Message.class.getPermittedSubclasses()) {
      MAPPER.registerSubtypes(new NamedType(type, type.getSimpleName().toLowerCase(Locale.ROOT)));
    }
  }

  private MessageCodec() {}

  /** Does the slow first use of each kind of message now, so that none of it falls in a run. */
  public static void warmUp() {
    for (Class<?> type : Message.class.getPermittedSubclasses()) {
      var unusedReader = MAPPER.readerFor(type);
      var unusedWriter = MAPPER.writerFor(type);
    }
  }

  static byte[] encode(Message message) {
    try {
      return MAPPER.writeValueAsBytes(message);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static Message decode(ByteBuf json) throws IOException {
    Message message = MAPPER.readValue(ByteBufUtil.getBytes(json), Message.class);
    if (message == null) {
      throw new IOException("an empty message");
    }
    return message;
  }
}
