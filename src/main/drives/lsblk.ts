import * as z from 'zod/mini';

export const LSBLK_COLUMNS = 'NAME,TYPE,TRAN,SUBSYSTEMS,FSTYPE,LABEL,UUID,PARTTYPE';

const text = z.nullish(z.string());
const deviceSchema = z.object({
  name: z.string(),
  type: text,
  tran: text,
  subsystems: text,
  fstype: text,
  label: text,
  uuid: text,
  parttype: text,
  mountpoint: text,
  mountpoints: z.nullish(z.array(text)),
  get children() {
    return z.optional(z.array(deviceSchema));
  },
});

type Device = z.infer<typeof deviceSchema>;

export interface RemovableVolume {
  /** As in `/dev/sdb1`. */
  device: string;
  filesystem: string;
  label: string;
  uuid: string;
  mountPoint: string | undefined;
}

const FILESYSTEMS = /^(vfat|exfat|ntfs3?|ext[234]|hfsplus|udf|iso9660|f2fs|btrfs|xfs)$/;
const EFI_PARTITION = /^(0xef|c12a7328-f81f-11d2-ba4b-00a0c93ec93b)$/i;
/** A disk that holds one of these is the machine's own, even if it hangs on USB or is an SD card. */
const SYSTEM_MOUNT =
  /^(\[SWAP\]|\/|\/(boot|efi|usr|var|home|opt|srv|root|nix|sysroot|cdrom)|\/(boot|run\/live|run\/initramfs|lib\/live|run\/archiso)\/.*|\/home\/[^/]+)$/;

const family = (device: Device): Device[] => [device, ...(device.children ?? []).flatMap(family)];
const mountsOf = (device: Device): string[] =>
  (device.mountpoints ?? [device.mountpoint]).flatMap((at) => at ?? []);

/** The bus decides. `RM` is no guide: hot-swap bays set it, and USB hard disks do not. */
function isStick(disk: Device, isSdCard: (name: string) => boolean): boolean {
  const buses = [disk.tran, ...(disk.subsystems ?? '').split(':')];
  if (disk.type !== 'disk') return false;
  if (buses.includes('mmc')) return isSdCard(disk.name);
  return buses.includes('usb') || buses.includes('pcmcia');
}

/** The volumes on USB, CF and SD in the output of `lsblk --json --paths`. `isSdCard` tells a card from soldered eMMC. */
export function removableVolumes(json: string, isSdCard: (device: string) => boolean): RemovableVolume[] {
  const { blockdevices } = z.object({ blockdevices: z.array(deviceSchema) }).parse(JSON.parse(json));
  return blockdevices
    .filter((disk) => isStick(disk, isSdCard))
    .map(family)
    .filter((devices) => !devices.flatMap(mountsOf).some((at) => SYSTEM_MOUNT.test(at)))
    .flat()
    .filter((device) => FILESYSTEMS.test(device.fstype ?? '') && !EFI_PARTITION.test(device.parttype ?? ''))
    .map((device) => ({
      device: device.name,
      filesystem: device.fstype ?? '',
      label: device.label ?? '',
      uuid: device.uuid ?? '',
      mountPoint: mountsOf(device)[0],
    }));
}
