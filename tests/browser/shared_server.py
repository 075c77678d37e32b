"""One Home Assistant for many tests, which each of them finds as the first one did."""

import json

from scripts.tools.server import Server, free_port
from tests.helpers.card import until

_DEMO_HELPERS = ("input_boolean", "timer")
_EDITORS = ("automation", "scene", "script")


class SharedServer:
    """Starts when a test first needs it, and anew if a test could not be undone."""

    def __init__(self, python, make_folder):
        self._python, self._make_folder = python, make_folder
        self._server = None
        self._contents = None
        self._complaints_seen = 0

    async def lend(self):
        """Return the server, logged in on the running test's event loop."""
        try:
            if self._server:
                await self._server.log_in()
            else:
                self._server = Server(self._python, self._make_folder(), free_port())
                self._complaints_seen = 0
                await self._server.start()
                self._contents = await _contents(self._server)
        except BaseException:
            self.stop()
            raise
        return self._server

    async def take_back(self):
        """Undo what the test has added, and fail it for what it made the log say."""
        server = self._server
        try:
            await _undo(server, self._contents)
            # If this fails, the test has added something that _undo has to learn.
            await until(lambda: _contents(server), self._contents)
        except BaseException:
            await server.stop(kill=True)
            self._server = None
            raise
        await server.log_out()
        self._check_log(server)

    def stop(self):
        """Shut down. This needs no event loop, since none outlives a test."""
        server, self._server = self._server, None
        if server and server.process:
            server.process.terminate()
            server.process.wait()
            self._check_log(server)

    def _check_log(self, server):
        complaints = server.complaints()[self._complaints_seen :]
        self._complaints_seen += len(complaints)
        assert not complaints


async def _contents(server):
    """Return the ids of what one test could leave for the next to see."""

    async def ids(command, key="id"):
        return {each[key] for each in await server.command(command)}

    return {
        "entities": await ids("get_states", "entity_id"),
        "registered": await ids("config/entity_registry/list", "entity_id"),
        "entries": await ids("config_entries/get", "entry_id"),
        "users": await ids("config/auth/list"),
        "dashboards": await ids("lovelace/dashboards/list"),
        "pictures": await ids("image/list"),
    }


async def _undo(server, before):
    added = {
        kind: ids - before[kind] for kind, ids in (await _contents(server)).items()
    }
    for entity_id in added["entities"]:
        await _delete_if_made_in_the_ui(server, entity_id)
    for entry_id in added["entries"]:
        await server.request("DELETE", f"/api/config/config_entries/entry/{entry_id}")
    for kind in ("effect", "palette"):
        for name in _shared_names(server, kind):
            await server.call(f"sk68xx.delete_{kind}", None, name=name)
    for user_id in added["users"]:
        await server.command("config/auth/delete", user_id=user_id)
    for dashboard_id in added["dashboards"]:
        await server.command("lovelace/dashboards/delete", dashboard_id=dashboard_id)
    for image_id in added["pictures"]:
        await server.command("image/delete", image_id=image_id)
    # This names the default dashboard.
    await server.command("frontend/set_system_data", key="core", value={})


async def _delete_if_made_in_the_ui(server, entity_id):
    domain = entity_id.partition(".")[0]
    if domain not in (*_DEMO_HELPERS, *_EDITORS):
        return
    entity = await server.command("config/entity_registry/get", entity_id=entity_id)
    key = entity["unique_id"]
    if domain in _EDITORS:
        await server.request("DELETE", f"/api/config/{domain}/config/{key}")
    else:
        await server.command(f"{domain}/delete", **{f"{domain}_id": key})


def _shared_names(server, kind):
    """Return the saved names from the disk, since only a strip can be asked for them."""
    path = server.folder / f".storage/sk68xx.{kind}s"
    stored = json.loads(path.read_text())["data"] if path.exists() else {}
    return [each["name"] for each in stored.values()]
