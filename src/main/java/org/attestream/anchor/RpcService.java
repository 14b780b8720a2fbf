package org.attestream.anchor;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import org.attestream.chain.JsonRpc;
import org.attestream.record.Json;
import org.web3j.protocol.Service;

/** Carries web3j's requests over {@link JsonRpc}, which backs off and never shows the URL. */
final class RpcService extends Service {
  private final JsonRpc rpc;

  RpcService(JsonRpc rpc) {
    super(false);
    this.rpc = rpc;
  }

  @Override
  protected InputStream performIO(String payload) throws IOException {
    JsonNode request = objectMapper.readTree(payload);
    List<JsonNode> params = new ArrayList<>();
    request.path("params").forEach(params::add);
    ObjectNode answer = Json.object();
    answer.set("result", rpc.call(request.path("method").asText(), params.toArray()));
    return new ByteArrayInputStream(objectMapper.writeValueAsBytes(answer));
  }

  @Override
  public void close() {}
}
