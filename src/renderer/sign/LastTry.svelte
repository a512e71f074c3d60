<!-- The warning before the last try, which the user must accept. -->
<script lang="ts">
  import Notice from '../components/Notice.svelte';

  let { accepted = $bindable() }: { accepted: boolean } = $props();
</script>

<Notice tone="caution" urgent>
  <strong>Last try: a wrong PIN will lock this card.</strong>
  <label class="choice">
    <input type="checkbox" bind:checked={accepted} /> I am sure of my PIN
  </label>
</Notice>
