<script lang="ts">
  import { onMount } from 'svelte';
  import { CheckList } from './check/check-list.svelte.ts';
  import CheckScreen from './check/CheckScreen.svelte';
  import { commands, offer } from './commands.svelte.ts';
  import DropVeil from './components/DropVeil.svelte';
  import Header from './Header.svelte';
  import HomeScreen from './home/HomeScreen.svelte';
  import { Records } from './repository/records.svelte.ts';
  import RepositoryScreen from './repository/RepositoryScreen.svelte';
  import { ask, bridge } from './requests.ts';
  import DiagnosticsSheet from './settings/DiagnosticsSheet.svelte';
  import SettingsSheet from './settings/SettingsSheet.svelte';
  import { shell } from './shell.svelte.ts';
  import SignScreen from './sign/SignScreen.svelte';

  const isFree = (): boolean => !shell.isBusy && shell.sheet === undefined;
  offer('sign', () => shell.choose('sign'), isFree);
  offer('check', () => shell.choose('check'), isFree);
  offer('folder', () => shell.chooseFolder(), isFree);
  offer(
    'home',
    () => {
      shell.goHome();
    },
    () => isFree() && !!shell.work,
  );
  offer(
    'repository',
    () => {
      shell.openRepository();
    },
    isFree,
  );
  offer('settings', () => (shell.sheet = 'settings'), isFree);
  offer('diagnostics', () => (shell.sheet = 'diagnostics'), isFree);
  $effect(() => void ask('offerCommands', [...commands.keys()]));

  onMount(async (): Promise<void> => {
    bridge.on('command', (command) => commands.get(command)?.());
    bridge.on('opened', (opening) => {
      shell.receive(opening);
    });
    const { result: opening } = await ask('firstOpening', null);
    if (opening) shell.receive(opening);
    shell.work ??= null;
  });
</script>

{#if shell.work !== undefined}
  <Header />
  {#key shell.work}
    {#if shell.work === null}
      <HomeScreen />
    {:else if shell.work instanceof CheckList}
      <CheckScreen list={shell.work} />
    {:else if shell.work instanceof Records}
      <RepositoryScreen records={shell.work} />
    {:else}
      <SignScreen batch={shell.work} />
    {/if}
  {/key}
{/if}
{#if shell.sheet === 'settings'}
  <SettingsSheet />
{:else if shell.sheet === 'diagnostics'}
  <DiagnosticsSheet />
{/if}
<DropVeil
  promise={shell.work instanceof Records
    ? 'They will be checked, and kept in the repository.'
    : 'Signed files are checked. Others are shown, for you to sign.'}
/>
