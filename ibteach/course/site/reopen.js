// Runs in JupyterLite's page, which takes the notebook out of its address and keeps the workspace.
// A workspace is stored late, and in one browser. So an early reload, or an address copied to a
// classmate, would open no lesson. Each workspace is named after its lesson: open that.

const query = new URLSearchParams(location.search);

if (query.has("workspace") && !query.has("path")) {
  while (!window.jupyterapp) await new Promise((resolve) => setTimeout(resolve, 100));
  const { restored, shell, serviceManager, commands } = window.jupyterapp;
  await restored;
  const { content } = await serviceManager.contents.get("notebooks", { content: true });
  const workspace = (file) => file.name.replace(/\.ipynb$/, "").replace(/[^A-Za-z0-9]/gu, "-");
  const lesson = content.find((file) => workspace(file) === query.get("workspace"));
  if (lesson && ![...shell.widgets("main")].some((widget) => widget.context)) {
    await commands.execute("docmanager:open", { path: lesson.path });
  }
}
