<script lang="ts">
  import type { SettingsView, StoredCertificate } from '../../contract/bridge.ts';
  import { ask } from '../requests.ts';
  import { dayInWords } from '../words.ts';
  import type { SettingsEditor } from './editor.svelte.ts';
  import RevocationLists from './RevocationLists.svelte';
  import Setting from './Setting.svelte';

  const { editor, values }: { editor: SettingsEditor; values: SettingsView['values'] } = $props();

  const PROGRAMS = { dod: 'DoD (CAC)', eca: 'ECA' } as const;

  const withRole = (...roles: StoredCertificate['role'][]): StoredCertificate[] =>
    editor.trust?.certificates.filter(({ role }) => roles.includes(role)) ?? [];
  const roots: StoredCertificate[] = $derived(withRole('pinned-root'));
  const others: StoredCertificate[] = $derived(withRole('issuer', 'untrusted-root'));

  function requireProgram(program: 'dod' | 'eca', isRequired: boolean): Promise<void> {
    return editor.set({
      require: [...values.require.filter((each) => each !== program), ...(isRequired ? [program] : [])],
    });
  }
</script>

{#snippet listOf(certificates: StoredCertificate[], files: string[] = [])}
  {#if certificates.length + files.length > 0}
    <ul>
      {#each certificates as { name, notAfter, sha256, role } (sha256)}
        <li>
          <bdi title="SHA-256 {sha256}">{name}</bdi>
          <span class="quiet small">
            {role === 'untrusted-root' ? 'not trusted' : `until ${dayInWords(notAfter)}`}
          </span>
          <button
            class="link small"
            aria-label="Remove {name}"
            onclick={() => editor.apply(ask('removeCertificate', sha256))}
          >
            Remove
          </button>
        </li>
      {/each}
      {#each files as file, index (index)}<li><bdi>{file}</bdi></li>{/each}
    </ul>
  {/if}
{/snippet}

<Setting
  title="DoD and ECA certificates"
  explanation="Sealbench knows the DoD and ECA roots by their keys. If a check says that an issuer is missing, download the PKI certificate bundle from the DoD Cyber Exchange (cyber.mil) and import it here, ZIP and all."
  isFixed={editor.isFixed('bundles')}
>
  <div class="row">
    <button onclick={() => editor.apply(ask('importBundle', null))}>Import a bundle…</button>
  </div>
  {@render listOf(roots, values.bundles)}
  {#if others.length > 0}
    <details>
      <summary>Issuers and other certificates ({others.length})</summary>
      {@render listOf(others)}
    </details>
  {/if}
</Setting>

<RevocationLists {editor} />

<Setting
  title="Other trusted roots"
  explanation="Signatures under these can be valid, but are always shown as not ECA or DoD."
  isFixed={editor.isFixed('roots')}
>
  {@render listOf(editor.isFixed('roots') ? [] : withRole('added-root'), values.roots)}
  <div class="row"><button onclick={() => editor.apply(ask('addRoot', null))}>Trust a root…</button></div>
</Setting>

<Setting
  title="Accept only approved certificates"
  explanation="With a box ticked, any other signature counts as invalid, and practice signing is refused."
  isFixed={editor.isFixed('require')}
>
  <div class="row programs">
    {#each ['dod', 'eca'] as const as program (program)}
      <label class="choice">
        <input
          type="checkbox"
          checked={values.require.includes(program)}
          onchange={({ currentTarget }) => requireProgram(program, currentTarget.checked)}
        />
        {PROGRAMS[program]}
      </label>
    {/each}
  </div>
</Setting>

<style>
  li {
    display: flex;
    align-items: center;
    gap: 1rem;
    padding: 0.15rem 0;
    border-bottom: 1px solid var(--line);
  }

  li bdi {
    flex: 1;
  }

  .programs {
    column-gap: 1.5rem;
  }
</style>
