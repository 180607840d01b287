package backchannel.lab.dashboard;

import backchannel.experiment.LinkSetting;
import backchannel.experiment.document.Json;
import backchannel.transport.control.Token;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.handler.codec.http.websocketx.CloseWebSocketFrame;
import io.netty.handler.codec.http.websocketx.PingWebSocketFrame;
import io.netty.handler.codec.http.websocketx.PongWebSocketFrame;
import io.netty.handler.codec.http.websocketx.TextWebSocketFrame;
import io.netty.handler.codec.http.websocketx.WebSocketCloseStatus;
import io.netty.handler.codec.http.websocketx.WebSocketFrame;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Future;

/**
 * One page's WebSocket. If there are tokens, the page first answers a challenge with the HMAC of
 * one, so the token itself never crosses the network. After that it gets one update each time it
 * asks.
 */
@SuppressWarnings("FutureReturnValueIgnored") // A failed write closes the channel.
final class Viewer extends SimpleChannelInboundHandler<WebSocketFrame> {
  private final Channel channel;
  private final List<Token> tokens;
  private final Viewers viewers;
  private final Future<?> deadline;
  private final String nonce = Token.nonce();
  private boolean admitted;
  private boolean dismissed;
  private boolean asked;
  private long seen;

  /** {@code deadline} closes the connection, unless it is cancelled first. */
  Viewer(Channel channel, List<Token> tokens, Viewers viewers, Future<?> deadline) {
    this.channel = channel;
    this.tokens = tokens;
    this.viewers = viewers;
    this.deadline = deadline;
  }

  void start() {
    if (tokens.isEmpty()) {
      admit();
    } else {
      send(Json.compact(Map.of("challenge", nonce)));
    }
  }

  private void admit() {
    admitted = true;
    asked = true;
    deadline.cancel(false);
    viewers.admit(this);
  }

  @Override
  protected void channelRead0(ChannelHandlerContext context, WebSocketFrame frame)
      throws JsonProcessingException {
    if (dismissed && frame instanceof CloseWebSocketFrame) {
      channel.close();
    }
    if (dismissed || frame instanceof PongWebSocketFrame) {
      return;
    }
    if (frame instanceof TextWebSocketFrame text && text.isFinalFragment()) {
      handle(Json.MAPPER.readTree(text.text()));
    } else if (frame instanceof PingWebSocketFrame) {
      if (channel.isWritable()) {
        channel.writeAndFlush(new PongWebSocketFrame(frame.content().retain()));
      }
    } else {
      close(WebSocketCloseStatus.NORMAL_CLOSURE, "");
    }
  }

  private void handle(JsonNode request) {
    if (!admitted) {
      String proof = request.path("proof").asText();
      if (tokens.stream().anyMatch(token -> Token.same(token.sign("dashboard " + nonce), proof))) {
        admit();
      } else {
        dismiss("That is not this run's token.");
      }
    } else if (request.has("next")) {
      asked = true;
      viewers.asked(this);
    } else if (!tune(request.path("tune"))) {
      dismiss("The channel did not accept a request of this page.");
    }
  }

  private boolean tune(JsonNode setting) {
    JsonNode forward = setting.path("forward_db");
    JsonNode noise = setting.path("feedback_noise");
    JsonNode on = setting.path("feedback_on");
    return forward.isNumber()
        && noise.isNumber()
        && on.isBoolean()
        && viewers.request(new LinkSetting(forward.asDouble(), noise.asDouble(), on.asBoolean()));
  }

  /** Sends what is new, unless the page has not asked or is not reading. */
  void update(PageState state) {
    if (asked && state.version() > seen && channel.isWritable()) {
      asked = false;
      send(state.since(seen));
      seen = state.version();
    }
  }

  void sendFinalUpdate(PageState state) {
    asked = true;
    update(state);
    // The page closes in answer. Closing here, with its requests unread, could lose the update.
    dismissed = true;
    channel.writeAndFlush(new CloseWebSocketFrame(WebSocketCloseStatus.NORMAL_CLOSURE, ""));
  }

  /** Closes, with a sentence for the page to show. */
  void dismiss(String reason) {
    close(WebSocketCloseStatus.POLICY_VIOLATION, reason);
  }

  private void close(WebSocketCloseStatus status, String reason) {
    dismissed = true;
    channel.writeAndFlush(new CloseWebSocketFrame(status, reason));
    channel.close();
  }

  private void send(String json) {
    channel
        .writeAndFlush(new TextWebSocketFrame(json))
        .addListener(ChannelFutureListener.CLOSE_ON_FAILURE);
  }

  @Override
  public void channelInactive(ChannelHandlerContext context) {
    viewers.left(this);
  }

  @Override
  public void exceptionCaught(ChannelHandlerContext context, Throwable e) {
    channel.close();
  }
}
