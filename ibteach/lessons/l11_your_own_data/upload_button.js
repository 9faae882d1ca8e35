// Sends a file in pieces, each when the kernel asks for it. Jupyter closes the connection on one
// large message, and then no word of the failure could reach the reader.
export default {
  render({ model, el }) {
    const input = Object.assign(document.createElement("input"), { type: "file", hidden: true });
    const button = document.createElement("button");
    button.className = "jupyter-widgets jupyter-button widget-button";
    el.append(button, input);
    let file, ticket;

    const rest = () => (button.textContent = model.get("description"));
    async function send(start) {
      const [own, { name, size }] = [ticket, file];
      const end = size > model.get("limit") ? 0 : start + model.get("piece");
      try {
        const piece = await file.slice(start, end).arrayBuffer();
        if (own !== ticket) return; // another file was chosen meanwhile
        button.textContent = `Sending… ${Math.floor((100 * start) / (size || 1))}%`;
        model.send({ ticket, name, size, start }, undefined, [piece]);
      } catch {
        button.textContent = "Unreadable: try again";
      }
    }
    function answered(reply) {
      if (reply.ticket !== ticket) return;
      if (reply.next === null) rest();
      else send(reply.next);
    }

    button.onclick = () => input.click();
    input.onchange = () => {
      if (!input.files.length) return;
      [file, ticket] = [input.files[0], Math.random().toString(36)];
      input.value = ""; // so that the same file can be chosen again
      send(0);
    };
    rest();
    model.on("msg:custom", answered);
    return () => model.off("msg:custom", answered);
  },
};
