"""Talk to a Home Assistant as its owner."""

import itertools
import secrets
import time
from typing import Any

import aiohttp

# Nobody answers pings between commands, so Home Assistant drops an idle websocket.
_IDLE_SECONDS = 40


class CommandError(Exception):
    """Home Assistant refused a websocket command."""


async def _raise_with_body(response: aiohttp.ClientResponse) -> None:
    if not response.ok:
        raise aiohttp.ClientError(
            response.status, response.url.path, await response.text()
        )


class Client:
    """Uses the REST and websocket APIs. The first login creates the owner."""

    def __init__(self, url: str) -> None:
        self.url = url
        self._ids = itertools.count(1)
        self._has_owner = False
        self._session: aiohttp.ClientSession | None = None
        self._socket: aiohttp.ClientWebSocketResponse | None = None

    async def log_out(self) -> None:
        """Close the connections."""
        for connection in (self._socket, self._session):
            if connection:
                await connection.close()
        self._socket = self._session = None

    async def log_in(self) -> None:
        """Connect, or raise ClientError if Home Assistant is not ready."""
        await self.log_out()
        self._session = aiohttp.ClientSession(
            self.url, raise_for_status=_raise_with_body
        )
        client = {"client_id": f"{self.url}/"}
        if not self._has_owner:
            owner = {"name": "Demo", "username": "demo", "language": "en"}
            await self.request(
                "POST",
                "/api/onboarding/users",
                password=secrets.token_hex(),
                **owner,
                **client,
            )
            self._has_owner = True
        flow = await self.request(
            "POST",
            "/auth/login_flow",
            handler=["trusted_networks", None],
            redirect_uri=self.url,
            **client,
        )
        grant = {"grant_type": "authorization_code", "code": flow["result"], **client}
        async with self._session.post("/auth/token", data=grant) as response:
            token = (await response.json())["access_token"]
        self._session.headers["Authorization"] = f"Bearer {token}"
        await self._connect()
        # That token ends after 30 minutes, which a soak may outlast.
        token = await self.command(
            "auth/long_lived_access_token", client_name=secrets.token_hex(), lifespan=7
        )
        self._session.headers["Authorization"] = f"Bearer {token}"

    async def _connect(self) -> None:
        if self._socket:
            await self._socket.close()
        token = self._session.headers["Authorization"].removeprefix("Bearer ")
        self._socket = await self._session.ws_connect("/api/websocket", max_msg_size=0)
        self._heard_at = time.monotonic()
        await self._socket.receive_json()
        await self._socket.send_json({"type": "auth", "access_token": token})
        await self._socket.receive_json()

    async def request(self, method: str, path: str, /, **body: Any) -> Any:
        """Call the REST API."""
        async with self._session.request(method, path, json=body) as response:
            return await response.json()

    async def command(self, kind: str, /, **fields: Any) -> Any:
        """Send a websocket command and return its result."""
        if time.monotonic() > self._heard_at + _IDLE_SECONDS:
            await self._connect()
        self._heard_at = time.monotonic()
        await self._socket.send_json({"id": next(self._ids), "type": kind, **fields})
        answer = await self._socket.receive_json()
        if not answer["success"]:
            raise CommandError(answer["error"])
        return answer["result"]

    async def call(self, action: str, entity_id: str | None, /, **data: Any) -> None:
        """Perform an action, on an entity if it takes one."""
        domain, service = action.split(".")
        if entity_id:
            data["entity_id"] = entity_id
        await self.command(
            "call_service", domain=domain, service=service, service_data=data
        )

    async def pixels(self, entity_id: str) -> list[list[int]]:
        """Return what is on the wire."""
        path = "/api/services/sk68xx/get_pixels?return_response"
        answer = await self.request("POST", path, entity_id=entity_id)
        return list(answer["service_response"][entity_id]["pixels"])

    async def _flow(self, kind: str, handler: Any, *answers: dict[str, Any]) -> Any:
        path = f"/api/config/config_entries/{kind}flow"
        step = await self.request("POST", path, handler=handler)
        for answer in answers:
            step = await self.request("POST", f"{path}/{step['flow_id']}", **answer)
        if step["type"] != "create_entry":
            raise CommandError(step)
        return step

    async def add_strip(self, *answers: dict[str, Any]) -> str:
        """Go through set-up, and return the entry's id."""
        return str((await self._flow("", "sk68xx", *answers))["result"]["entry_id"])

    async def add_segment(self, entry_id: str, **fields: Any) -> None:
        """Add a segment."""
        await self._flow("subentries/", [entry_id, "segment"], fields)
        await self.reload(entry_id)

    async def add_indicator(
        self, entry_id: str, states: list[str], **fields: Any
    ) -> None:
        """Add an indicator."""
        handler = [entry_id, "indicator"]
        await self._flow("subentries/", handler, fields, {"states": states})
        await self.reload(entry_id)

    async def set_options(self, entry_id: str, **options: Any) -> None:
        """Store options."""
        await self._flow("options/", entry_id, options)
        await self.reload(entry_id)

    async def reload(self, entry_id: str) -> None:
        """Reload a strip. This also waits for a reload that is under way."""
        await self.request(
            "POST", f"/api/config/config_entries/entry/{entry_id}/reload"
        )

    async def show_dashboard(self, view: dict[str, Any]) -> str:
        """Make the default dashboard show one view, and return its address."""
        path = "led-strips"
        if not any(
            d["url_path"] == path
            for d in await self.command("lovelace/dashboards/list")
        ):
            await self.command(
                "lovelace/dashboards/create",
                url_path=path,
                title="LED strips",
                icon="mdi:led-strip-variant",
            )
            await self.command(
                "frontend/set_system_data", key="core", value={"default_panel": path}
            )
        await self.command(
            "lovelace/config/save", url_path=path, config={"views": [view]}
        )
        return f"{self.url}/{path}/0"
