// Passes the clicks on this kernel's questions to the kernel. It has no view.
export default {
  initialize({ model }) {
    const waiting = [];
    const pass = ({ detail }) => {
      if (detail.channel !== model.get("channel")) return;
      waiting.push(detail.heard);
      model.send({ key: detail.key, index: detail.index });
    };
    model.on("msg:custom", () => waiting.shift()?.());
    document.addEventListener("ibteach-click", pass);
    return () => document.removeEventListener("ibteach-click", pass);
  },
};
