export { createDevice } from "./create.ts";
export { deleteDevices } from "./delete.ts";
export {
  type Device,
  DeviceId,
  DeviceName,
  findDevice,
  hasDevice,
  listDevices,
  renameDevice,
  standInDevice,
} from "./devices.ts";
export { deviceListChanged } from "./list-changes.ts";
