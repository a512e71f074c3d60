// What electron-builder calls, by the names in electron-builder.yml.
import { rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { Arch } from 'electron-builder';
import { addonFiles, addonPackages, addVisualCRuntime, checkAddons } from './addons.mjs';
import { signFile, signFolder } from './authenticode.mjs';
import { billOfMaterials } from './bill-of-materials.mjs';
import { addInstalledCommand } from './installed-command.mjs';
import { uninstallList } from './nsis.mjs';
import { shippedNode } from './shipped-node.mjs';
import { isStandIn, markAsStandIn, nameAsStandIn } from './stand-in.mjs';
import { bundledPackages, licenceNotices, readPackage } from './third-party.mjs';

/** @typedef {import('electron-builder').AfterPackContext} Context */

/** @param {Context} context */
function addonsOf({ electronPlatformName, arch, packager }) {
  const target = { platform: electronPlatformName, architecture: Arch[arch] };
  // A release takes only what "npm ci" installed.
  const otherModules = isStandIn(packager) ? process.env.SEALBENCH_STAND_IN_ADDONS : undefined;
  return { target, addons: addonPackages(target, otherModules) };
}

/** All JavaScript is bundled, and the addons need no rebuild: electron-builder is to leave node_modules alone. */
export const beforeBuild = () => false;

/** @param {Context} context */
export function beforePack(context) {
  const { packager } = context;
  if (isStandIn(packager)) nameAsStandIn(packager);
  const { addons } = addonsOf(context);
  const options = packager.platformSpecificBuildOptions;
  options.files = addonFiles(addons, 'node_modules');
  // The command cannot read Electron's archive, so it has addons of its own.
  options.extraResources = [options.extraResources ?? [], addonFiles(addons, 'command/node_modules')].flat();
}

/** @param {Context} context */
export async function afterPack(context) {
  const { packager, appOutDir } = context;
  const { target, addons } = addonsOf(context);
  const resources = packager.getResourcesDir(appOutDir);
  for (const holder of ['app.asar.unpacked', 'command']) {
    const modules = path.join(resources, holder, 'node_modules');
    await checkAddons(addons, modules, target);
    if (target.platform === 'win32' && !isStandIn(packager)) addVisualCRuntime(modules);
  }
  rmSync(path.join(resources, 'default_app.asar'), { force: true });

  const node = shippedNode(isStandIn(packager));
  const { version } = packager.appInfo;
  await addInstalledCommand(appOutDir, { node: node.program, platform: target.platform, version });
  writeFileSync(path.join(appOutDir, 'LICENSE.node.txt'), node.licence);

  const electron = isStandIn(packager) ? markAsStandIn(packager, appOutDir) : packager.info.framework.version;
  listContents(context, { electron, node: node.version }, addons);
  if (target.platform === 'win32') writeFileSync(`${appOutDir}.nsh`, uninstallList(appOutDir));
}

/**
 * Writes the licences and the bill of materials.
 * @param {Context} context
 * @param {{ electron: string, node: string }} runtimes
 * @param {import('./addons.mjs').Addon[]} addons
 */
function listContents({ packager, appOutDir, outDir, arch }, runtimes, addons) {
  const resources = packager.getResourcesDir(appOutDir);
  const packages = [...bundledPackages(), ...addons.map(({ folder }) => readPackage(folder))];
  writeFileSync(path.join(resources, 'THIRD-PARTY-LICENSES.txt'), licenceNotices(packages));
  const name = isStandIn(packager) ? 'STAND-IN-Sealbench' : 'Sealbench';
  const { version } = packager.appInfo;
  const bill = JSON.stringify(billOfMaterials({ name, version, ...runtimes }, packages), null, 2);
  writeFileSync(path.join(resources, 'bom.cdx.json'), bill);
  writeFileSync(
    path.join(outDir, packager.expandArtifactNamePattern(null, 'cdx.json', arch, undefined, false)),
    bill,
  );
}

/**
 * By now the program has its fuses, icon and version, and nothing in the folder changes again.
 * @param {Context} context
 */
export function afterSign({ electronPlatformName, appOutDir }) {
  if (electronPlatformName === 'win32') signFolder(appOutDir);
}

/** @param {import('electron-builder').ArtifactCreated} artifact */
export function artifactBuildCompleted({ file }) {
  if (file.endsWith('.exe')) signFile(file);
}
