package backchannel.lab.dashboard;

import static java.nio.charset.StandardCharsets.UTF_8;

import backchannel.transport.control.Token;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.handler.codec.http.DefaultFullHttpResponse;
import io.netty.handler.codec.http.FullHttpRequest;
import io.netty.handler.codec.http.FullHttpResponse;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpVersion;
import io.netty.handler.codec.http.QueryStringDecoder;
import io.netty.handler.codec.http.websocketx.WebSocketHandshakeException;
import io.netty.handler.codec.http.websocketx.WebSocketServerHandshaker13;
import java.util.List;
import java.util.concurrent.Future;

/** The one HTTP request of a connection: for a file of the page, or to become its WebSocket. */
@SuppressWarnings("FutureReturnValueIgnored") // The deadline closes a channel whatever fails.
final class RequestHandler extends SimpleChannelInboundHandler<FullHttpRequest> {
  private static final String SOCKET_PATH = "/live";
  private static final int MOST_FRAME_BYTES = 1024;
  private static final String POLICY =
      "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'";

  private final OriginCheck originCheck;
  private final List<Token> tokens;
  private final Viewers viewers;
  private final Future<?> deadline;
  private boolean answered;

  RequestHandler(OriginCheck originCheck, List<Token> tokens, Viewers viewers, Future<?> deadline) {
    this.originCheck = originCheck;
    this.tokens = tokens;
    this.viewers = viewers;
    this.deadline = deadline;
  }

  @Override
  protected void channelRead0(ChannelHandlerContext context, FullHttpRequest request) {
    if (answered) {
      return;
    }
    answered = true;
    Channel channel = context.channel();
    List<String> hosts = request.headers().getAll(HttpHeaderNames.HOST);
    List<String> origins = request.headers().getAll(HttpHeaderNames.ORIGIN);
    String path = new QueryStringDecoder(request.uri()).rawPath();
    Asset asset = Asset.BY_PATH.get(path);
    if (request.decoderResult().isFailure()) {
      refuse(channel, HttpResponseStatus.BAD_REQUEST, "That request is too long, or is not HTTP.");
    } else if (hosts.size() != 1 || !originCheck.admitsHost(hosts.get(0))) {
      refuse(
          channel,
          HttpResponseStatus.FORBIDDEN,
          "Open this page by its IP address, or by the name that was given to --dashboard.");
    } else if (!origins.stream().allMatch(origin -> OriginCheck.sameOrigin(origin, hosts.get(0)))) {
      refuse(channel, HttpResponseStatus.FORBIDDEN, "Another site may not use this page.");
    } else if (!List.of(HttpMethod.GET, HttpMethod.HEAD).contains(request.method())) {
      refuse(channel, HttpResponseStatus.METHOD_NOT_ALLOWED, "Only GET and HEAD are served.");
    } else if (path.equals(SOCKET_PATH)) {
      upgrade(channel, request);
    } else if (asset == null) {
      refuse(channel, HttpResponseStatus.NOT_FOUND, "There is no such page.");
    } else {
      respond(channel, HttpResponseStatus.OK, asset.type(), asset.read());
    }
  }

  private void upgrade(Channel channel, FullHttpRequest request) {
    try {
      new WebSocketServerHandshaker13(SOCKET_PATH, null, false, MOST_FRAME_BYTES)
          .handshake(channel, request);
    } catch (WebSocketHandshakeException e) {
      refuse(channel, HttpResponseStatus.BAD_REQUEST, "That address is for the page's WebSocket.");
      return;
    }
    Viewer viewer = new Viewer(channel, tokens, viewers, deadline);
    channel.pipeline().replace(this, "viewer", viewer);
    viewer.start();
  }

  private static void refuse(Channel channel, HttpResponseStatus status, String sentence) {
    respond(channel, status, "text/plain; charset=utf-8", (sentence + "\n").getBytes(UTF_8));
  }

  private static void respond(
      Channel channel, HttpResponseStatus status, String type, byte[] body) {
    FullHttpResponse response =
        new DefaultFullHttpResponse(HttpVersion.HTTP_1_1, status, Unpooled.wrappedBuffer(body));
    response
        .headers()
        .set(HttpHeaderNames.CONTENT_TYPE, type)
        .setInt(HttpHeaderNames.CONTENT_LENGTH, body.length)
        .set(HttpHeaderNames.CONNECTION, "close")
        .set(HttpHeaderNames.ALLOW, "GET, HEAD")
        .set(HttpHeaderNames.CACHE_CONTROL, "no-store")
        .set(HttpHeaderNames.CONTENT_SECURITY_POLICY, POLICY)
        .set("cross-origin-resource-policy", "same-origin")
        .set("x-content-type-options", "nosniff");
    channel.writeAndFlush(response).addListener(ChannelFutureListener.CLOSE);
  }

  @Override
  public void exceptionCaught(ChannelHandlerContext context, Throwable e) {
    context.close();
  }
}
