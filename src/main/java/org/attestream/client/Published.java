package org.attestream.client;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import org.attestream.record.Receipt;

/**
 * A dataset that was published.
 *
 * @param notes what the server has to say about how well the file carries its mark
 * @param figures the numbers behind the notes, by name
 */
public record Published(Receipt receipt, List<String> notes, JsonNode figures) {}
